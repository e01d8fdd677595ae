#pragma once

#include <stdexcept>
#include <string>

namespace loopflow {

/// Whether a file is named as this system names its shared libraries.
bool is_library_name(const std::string& path);

/// A build of EPANET's toolkit, loaded at run time. Its symbols stay out of the global scope.
class SharedLibrary {
 public:
  /// Throws if the file is not a library that this machine can load.
  explicit SharedLibrary(std::string path);
  ~SharedLibrary();
  SharedLibrary(const SharedLibrary&) = delete;
  SharedLibrary& operator=(const SharedLibrary&) = delete;

  bool has(const char* name) const { return find(name) != nullptr; }

  /// A toolkit function with these parameters. Throws if the library lacks it.
  template <class... Parameters>
  auto function(const char* name) const {
    return reinterpret_cast<int (*)(Parameters...)>(address(name));
  }

  /// Calls a function whose parameters have exactly the arguments' types, and returns its code.
  template <class... Arguments>
  int call(const char* name, Arguments... arguments) const {
    return function<Arguments...>(name)(arguments...);
  }

 private:
  void* find(const char* name) const;
  void* address(const char* name) const {
    if (void* found = find(name)) return found;
    throw std::runtime_error(path_ + " is not EPANET's toolkit: it has no function " + name);
  }

  std::string path_;
  void* handle_;
};

}  // namespace loopflow
