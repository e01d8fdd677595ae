#include "platform/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "engine/model/error.hpp"
#include "platform/file_identity.hpp"
#include "platform/paths.hpp"

namespace loopflow {
namespace {

[[noreturn]] void fail_on_path(int code, const std::string& path) {
  const std::string cause = std::generic_category().message(errno);
  throw Error(code, path + ": " + cause);
}

/// Calls `create` with hidden names in a folder until one is free. Returns that name, or nothing if `create` failed.
template <class Create>
std::string claim_draft_name(const std::string& folder, Create create) {
  for (int attempt = 0;; ++attempt) {
    std::string path = path_in(folder, fmt::format(".loopflow-{}-{}", ::getpid(), attempt));
    if (create(path)) return path;
    if (errno != EEXIST) return {};
  }
}

/// A file that vanishes with the process, however that ends, unless it is given a name. Negative where there is no
/// such.
int open_nameless([[maybe_unused]] const std::string& folder) {
#ifdef O_TMPFILE
  if (::access("/proc/self/fd", X_OK) == 0) return ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, DEFFILEMODE);
#endif
  return -1;
}

}  // namespace

OutputFile::OutputFile(const std::string& path, FileRole role, Access access) : role_(role) {
  struct stat earlier {};
  const bool exists = ::stat(path.c_str(), &earlier) == 0;
  if (!exists && (errno != ENOENT || path.empty())) fail_on_path(role.open_error, path);
  if (exists && (!S_ISREG(earlier.st_mode) || names_open_descriptor(path))) {
    open_stream(path, access);
    return;
  }
  // Renaming would replace even a file that its owner has protected.
  if (exists && ::access(path.c_str(), W_OK) != 0) fail_on_path(role.open_error, path);
  if (open_draft_beside(path)) {
    if (exists) ::fchmod(draft_->descriptor(), earlier.st_mode & ACCESSPERMS);
  } else if (exists && (errno == EACCES || errno == EROFS)) {
    target_.clear();
    destination_.emplace(::open(path.c_str(), O_WRONLY | O_CLOEXEC), path, role);
    draft_ = File::scratch(role);
    overwrites_destination_ = true;
  } else {
    fail_on_path(role.open_error, path);
  }
}

OutputFile::~OutputFile() {
  if (!draft_path_.empty()) ::unlink(draft_path_.c_str());
}

bool OutputFile::open_draft_beside(const std::string& path) {
  target_ = resolve_path(path);
  const std::string folder = folder_of(target_);
  int descriptor = open_nameless(folder);
  if (descriptor < 0) {
    draft_path_ = claim_draft_name(folder, [&](const std::string& name) {
      descriptor = ::open(name.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
      return descriptor >= 0;
    });
  }
  if (descriptor >= 0) draft_.emplace(descriptor, path, role_);
  return descriptor >= 0;
}

void OutputFile::open_stream(const std::string& path, Access access) {
  // Opening /dev/stdout anew would give it an offset of its own, and the shell's next line would overwrite this output.
  const std::optional<int> own = names_open_descriptor(path) ? own_descriptor(path) : std::nullopt;
  File stream(own ? ::fcntl(*own, F_DUPFD_CLOEXEC, 0) : ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC), path,
              role_);
  if (access == Access::sequential) {
    draft_ = std::move(stream);
  } else {
    destination_ = std::move(stream);
    draft_ = File::scratch(role_);
  }
}

void OutputFile::give_draft_a_name() {
  const std::string source = fmt::format("/proc/self/fd/{}", draft_->descriptor());
  draft_path_ = claim_draft_name(folder_of(target_), [&](const std::string& name) {
    return ::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
  });
  if (draft_path_.empty()) fail_on_path(role_.write_error, draft_->name());
}

void OutputFile::commit() {
  if (destination_) {
    if (overwrites_destination_) destination_->truncate(0);
    draft_->copy_to(*destination_);
    destination_.reset();
  } else if (!target_.empty()) {
    // A network file system tells of a full disk only when a descriptor is closed.
    if (::close(::dup(draft_->descriptor())) != 0) fail_on_path(role_.write_error, draft_->name());
    if (draft_path_.empty()) give_draft_a_name();
    if (std::rename(draft_path_.c_str(), target_.c_str()) != 0) fail_on_path(role_.write_error, draft_->name());
    draft_path_.clear();
    target_.clear();
  }
}

void write_whole_file(const std::string& path, std::string_view bytes, FileRole role) {
  OutputFile output(path, role);
  output.file().write(bytes);
  output.commit();
}

}  // namespace loopflow
