#include "platform/output_file.hpp"

#include <fmt/core.h>

#include "platform/file_identity.hpp"
#include "platform/file_system.hpp"
#include "platform/paths.hpp"
#include "platform/system.hpp"

namespace loopflow {
namespace {

/// Calls `create` with hidden names in a folder until one is free. Returns that name, or nothing if `create` failed.
template <class Create>
std::string claim_draft_name(const std::string& folder, Create create) {
  for (int attempt = 0;; ++attempt) {
    std::string path = path_in(folder, fmt::format(".loopflow-{}-{}", os::process_number(), attempt));
    if (create(path)) return path;
    if (os::last_error() != std::errc::file_exists) return {};
  }
}

bool is_folder_closed(std::error_code error) {
  return error == std::errc::permission_denied || error == std::errc::read_only_file_system;
}

bool is_lack_of_room(std::error_code error) { return error == std::errc::no_space_on_device; }

}  // namespace

OutputFile::OutputFile(const std::string& path, FileRole role, Access access) : role_(role), path_(path) {
  const os::PathKind kind = os::kind_of(path);
  // Renaming would replace even a file that its owner has protected.
  if (kind == os::PathKind::unusable) fail_on_file(role.open_error, path);
  if (kind == os::PathKind::stream) {
    (access == Access::sequential ? draft_ : stream_) = File::opened(path, os::open(path, os::Opening::stream), role);
    if (stream_) draft_ = File::scratch(role);
    return;
  }
  const bool exists = kind == os::PathKind::writable_file;
  if (const std::error_code error = open_draft_beside(path); !error) {
    can_rename_ = !exists || os::take_over_attributes(draft_->descriptor(), target_);
  } else if (exists && is_folder_closed(error)) {
    draft_ = File::scratch(role);
    can_rename_ = false;
  } else {
    throw Error(role.open_error, path + ": " + error.message());
  }
}

void OutputFile::remove_draft() {
  if (draft_path_.empty()) return;
  const InterruptShield shield;
  os::remove_file(draft_path_);
  draft_path_.clear();
}

std::error_code OutputFile::open_draft_beside(const std::string& path) {
  target_ = resolve_path(path);
  const std::string folder = folder_of(target_);
  int descriptor = os::open_nameless(folder);
  std::error_code error;
  if (descriptor < 0) {
    const InterruptShield shield;
    draft_path_ = claim_draft_name(folder, [&](const std::string& name) {
      descriptor = os::open(name, os::Opening::create_new);
      error = descriptor < 0 ? os::last_error() : std::error_code();
      return descriptor >= 0;
    });
  }
  if (descriptor >= 0) draft_.emplace(descriptor, path, role_);
  return error;
}

bool OutputFile::rename_draft() {
  if (draft_path_.empty()) {
    draft_path_ = claim_draft_name(folder_of(target_),
                                   [&](const std::string& name) { return os::give_name(draft_->descriptor(), name); });
  }
  if (draft_path_.empty() || !os::rename_over(draft_path_, target_)) return false;
  draft_path_.clear();
  return true;
}

void OutputFile::overwrite_target() {
  const std::uint64_t size = draft_->size();
  File target = File::opened(path_, os::open(target_, os::Opening::overwrite),
                             {role_.write_error, role_.read_error, role_.write_error});
  // Room is asked for first, so that a full disk leaves the earlier file whole.
  if (size > target.size() && !target.reserve(size) && is_lack_of_room(os::last_error()))
    fail_on_file(role_.write_error, path_);
  draft_->copy_to(target);
  target.truncate(size);
  if (!os::is_written_out(target.descriptor())) fail_on_file(role_.write_error, path_);
}

/// As NAME.new1.EXT, beside the target or else in the temporary folder. Returns the path, or nothing.
std::string OutputFile::keep_draft_elsewhere() {
  constexpr int most_names = 1000;
  for (const std::string& folder : {folder_of(target_), temporary_files_folder()}) {
    for (int number = 1; number <= most_names; ++number) {
      std::string path =
          path_in(folder, with_extension(file_name(target_), fmt::format(".new{}{}", number, extension_of(target_))));
      const int descriptor = os::open(path, os::Opening::create_new);
      if (descriptor < 0 && os::last_error() == std::errc::file_exists) continue;
      try {
        File copy(descriptor, path, role_);
        draft_->copy_to(copy);
        return path;
      } catch (const Error&) {
        if (descriptor >= 0) os::remove_file(path);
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
  if (!os::is_written_out(draft_->descriptor())) fail_on_file(role_.write_error, path_);
  const InterruptShield shield;
  set_last_words({});
  try {
    if (!can_rename_ || !rename_draft()) overwrite_target();
  } catch (const Error& error) {
    const std::string kept = keep_draft_elsewhere();
    if (kept.empty()) throw;
    throw DisplacedFile(error.code(), fmt::format("{}; the finished file is kept as {}", error.what(), kept));
  }
  remove_draft();
  target_.clear();
}

void commit_each(const std::vector<std::function<void()>>& commits) {
  int code = 0;
  std::string causes;
  for (const std::function<void()>& commit : commits) {
    try {
      commit();
    } catch (const DisplacedFile& error) {
      code = code != 0 ? code : error.code();
      causes.append(causes.empty() ? "" : "; ").append(error.what());
    }
  }
  if (code != 0) throw DisplacedFile(code, causes);
}

void write_whole_file(const std::string& path, std::string_view bytes, FileRole role) {
  OutputFile output(path, role);
  output.file().write(bytes);
  output.commit();
}

}  // namespace loopflow
