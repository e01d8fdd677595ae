#include "platform/shared_library.hpp"

#include <dlfcn.h>

#include <stdexcept>

#include "platform/paths.hpp"

namespace loopflow {

bool is_library_name(const std::string& path) {
  const std::string name = file_name(path);
  return name.ends_with(".so") || name.find(".so.") != std::string::npos;
}

SharedLibrary::SharedLibrary(std::string path) : path_(std::move(path)) {
  // EPANET's own build leaves the mathematics library for its host to load.
  dlopen("libm.so.6", RTLD_NOW | RTLD_GLOBAL);
  handle_ = dlopen(path_.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle_ == nullptr) throw std::runtime_error(std::string("cannot load ") + dlerror());
}

SharedLibrary::~SharedLibrary() { dlclose(handle_); }

void* SharedLibrary::find(const char* name) const { return dlsym(handle_, name); }

}  // namespace loopflow
