#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>

#include "platform/shared_library.hpp"
#include "toolkit/include/epanet2_enums.h"

namespace loopflow::measure {

struct Work {
  double seconds = 0;
  long steps = 0;
  long trials = 0;
};

/// A project of the library under test.
class Project {
 public:
  explicit Project(const std::string& library) : library_(library) { library_.call("EN_createproject", &handle_); }
  ~Project() { library_.call("EN_deleteproject", handle_); }
  Project(const Project&) = delete;
  Project& operator=(const Project&) = delete;

  /// A function of the project that throws on an error. It is looked up once, outside the timed loops.
  template <class... Parameters>
  auto function(const char* name) const {
    return [this, name, found = library_.function<void*, Parameters...>(name)](Parameters... arguments) {
      const int code = found(handle_, arguments...);
      if (code > last_warning_code) throw std::runtime_error(fmt::format("{} returned error {}", name, code));
    };
  }

  template <class... Arguments>
  void call(const char* name, Arguments... arguments) const {
    function<Arguments...>(name)(arguments...);
  }

  /// A function that solves the current step and counts it.
  auto step_solver() const {
    return [run = function<long*>("EN_runH"), statistic = function<int, double*>("EN_getstatistic")](Work& work) {
      long time = 0;
      double trials = 0;
      run(&time);
      statistic(EN_ITERATIONS, &trials);
      ++work.steps;
      work.trials += static_cast<long>(trials);
    };
  }

 private:
  static constexpr int last_warning_code = 100;

  SharedLibrary library_;
  void* handle_ = nullptr;
};

}  // namespace loopflow::measure
