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
#include "platform/file_system.hpp"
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

/// Whether the draft can pass for the earlier file in all but its content.
bool take_over_attributes(const File& draft, const struct stat& earlier) {
  struct stat own {};
  ::fchmod(draft.descriptor(), earlier.st_mode & ACCESSPERMS);
  if (earlier.st_nlink > 1 || ::fstat(draft.descriptor(), &own) != 0) return false;
  return (own.st_uid == earlier.st_uid && own.st_gid == earlier.st_gid) ||
         ::fchown(draft.descriptor(), earlier.st_uid, earlier.st_gid) == 0;
}

/// A network file system tells of a full disk only when a descriptor is closed.
bool is_written_out(const File& file) { return ::close(::dup(file.descriptor())) == 0; }

}  // namespace

OutputFile::OutputFile(const std::string& path, FileRole role, Access access) : role_(role), path_(path) {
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
    can_rename_ = !exists || take_over_attributes(*draft_, earlier);
  } else if (exists && (errno == EACCES || errno == EROFS)) {
    draft_ = File::scratch(role);
    can_rename_ = false;
  } else {
    fail_on_path(role.open_error, path);
  }
}

void OutputFile::remove_draft() {
  if (draft_path_.empty()) return;
  const InterruptShield shield;
  ::unlink(draft_path_.c_str());
  draft_path_.clear();
}

bool OutputFile::open_draft_beside(const std::string& path) {
  target_ = resolve_path(path);
  const std::string folder = folder_of(target_);
  int descriptor = open_nameless(folder);
  if (descriptor < 0) {
    const InterruptShield shield;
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
    stream_ = std::move(stream);
    draft_ = File::scratch(role_);
  }
}

bool OutputFile::rename_draft() {
  if (draft_path_.empty()) {
    const std::string source = fmt::format("/proc/self/fd/{}", draft_->descriptor());
    draft_path_ = claim_draft_name(folder_of(target_), [&](const std::string& name) {
      return ::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    });
  }
  if (draft_path_.empty() || std::rename(draft_path_.c_str(), target_.c_str()) != 0) return false;
  draft_path_.clear();
  return true;
}

void OutputFile::overwrite_target() {
  // Another user's file in a sticky folder may be written to, but not opened with a view to creating it.
  int descriptor = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0 && errno == ENOENT)
    descriptor = ::open(target_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, DEFFILEMODE);
  File target(descriptor, path_, {role_.write_error, role_.read_error, role_.write_error});
  // Room is asked for first, so that a full disk leaves the earlier file whole.
  if (!target.reserve(draft_->size()) && (errno == ENOSPC || errno == EDQUOT)) fail_on_path(role_.write_error, path_);
  draft_->copy_to(target);
  target.truncate(draft_->size());
  if (!is_written_out(target)) fail_on_path(role_.write_error, path_);
}

/// As NAME.new1.EXT, beside the target or else in the temporary folder. Returns the path, or nothing.
std::string OutputFile::keep_draft_elsewhere() {
  constexpr int most_names = 1000;
  for (const std::string& folder : {folder_of(target_), temporary_files_folder()}) {
    for (int number = 1; number <= most_names; ++number) {
      std::string path =
          path_in(folder, with_extension(file_name(target_), fmt::format(".new{}{}", number, extension_of(target_))));
      const int descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
      if (descriptor < 0 && errno == EEXIST) continue;
      try {
        File copy(descriptor, path, role_);
        draft_->copy_to(copy);
        return path;
      } catch (const Error&) {
        if (descriptor >= 0) ::unlink(path.c_str());
        break;
      }
    }
  }
  return {};
}

void OutputFile::commit() {
  if (stream_) draft_->copy_to(*stream_);
  stream_.reset();
  if (target_.empty()) return;
  if (!is_written_out(*draft_)) fail_on_path(role_.write_error, path_);
  const InterruptShield shield;
  set_last_words({});
  try {
    if (!can_rename_ || !rename_draft()) overwrite_target();
  } catch (const Error& error) {
    const std::string kept = keep_draft_elsewhere();
    throw Error(error.code(), error.what() + (kept.empty() ? "" : "; the finished file is kept as " + kept));
  }
  remove_draft();
  target_.clear();
}

void write_whole_file(const std::string& path, std::string_view bytes, FileRole role) {
  OutputFile output(path, role);
  output.file().write(bytes);
  output.commit();
}

}  // namespace loopflow
