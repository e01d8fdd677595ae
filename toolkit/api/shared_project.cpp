#include "toolkit/api/shared_project.hpp"

#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {

EN_Project shared_project() {
  static ::Project project;
  return &project;
}

}  // namespace loopflow::toolkit
