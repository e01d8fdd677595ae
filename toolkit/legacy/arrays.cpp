// The functions of the older interface that take or fill arrays of floats.

#include <algorithm>
#include <vector>

#include "epanet2.h"
#include "toolkit/api/guard.hpp"
#include "toolkit/api/shared_project.hpp"

namespace loopflow::toolkit {
namespace {

/// Stands in for an array of floats. It is null if that is.
class WideArray {
 public:
  WideArray(float* floats, int count) : floats_(floats), values_(std::max(count, 1)), count_(count) {}

  double* data() { return floats_ == nullptr ? nullptr : values_.data(); }
  /// For an input.
  double* filled() {
    if (floats_ != nullptr) std::copy_n(floats_, std::max(count_, 0), values_.begin());
    return data();
  }
  void store() const {
    if (floats_ != nullptr) std::copy_n(values_.begin(), count_, floats_);
  }

 private:
  float* floats_;
  std::vector<double> values_;
  int count_;
};

int get_all_narrowed(int (*get)(EN_Project, int, double*), int counted, int property, float* out_values) {
  return guard([&] {
    int count = 0;
    ENgetcount(counted, &count);
    WideArray values(out_values, count);
    const int code = get(shared_project(), property, values.data());
    values.store();
    return code;
  });
}

}  // namespace

extern "C" {

int ENgetnodevalues(int property, float* out_values) {
  return get_all_narrowed(EN_getnodevalues, EN_NODECOUNT, property, out_values);
}

int ENgetlinkvalues(int property, float* out_values) {
  return get_all_narrowed(EN_getlinkvalues, EN_LINKCOUNT, property, out_values);
}

int ENsetpattern(int index, float* factors, int count) {
  return guard([&] { return EN_setpattern(shared_project(), index, WideArray(factors, count).filled(), count); });
}

int ENgetcurve(int index, char* out_id, int* out_count, float* out_x, float* out_y) {
  return guard([&] {
    int count = 0;
    ENgetcurvelen(index, &count);
    WideArray x(out_x, count);
    WideArray y(out_y, count);
    const int code = EN_getcurve(shared_project(), index, out_id, out_count, x.data(), y.data());
    x.store();
    y.store();
    return code;
  });
}

int ENsetcurve(int index, float* x, float* y, int count) {
  return guard([&] {
    return EN_setcurve(shared_project(), index, WideArray(x, count).filled(), WideArray(y, count).filled(), count);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
