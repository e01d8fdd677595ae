#pragma once

namespace loopflow::toolkit {

/// Stands in for a double output during one call, and then stores it in a float.
class Narrowed {
 public:
  explicit Narrowed(float* target) : target_(target) {}
  ~Narrowed() {
    if (target_ != nullptr) *target_ = static_cast<float>(value_);
  }
  Narrowed(const Narrowed&) = delete;
  Narrowed& operator=(const Narrowed&) = delete;

  operator double*() { return target_ == nullptr ? nullptr : &value_; }

 private:
  float* target_;
  double value_ = 0;
};

}  // namespace loopflow::toolkit
