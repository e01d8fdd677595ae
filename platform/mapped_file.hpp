#pragma once

#include <string>
#include <string_view>

namespace loopflow {

/// A file's bytes, brought into memory only as they are read. Results can be larger than the memory.
class MappedFile {
 public:
  /// Throws unless the path leads to a readable, regular file.
  explicit MappedFile(const std::string& path);
  ~MappedFile();
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;

  std::string_view bytes() const { return {static_cast<const char*>(start_), size_}; }

 private:
  void* start_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace loopflow
