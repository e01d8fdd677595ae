#pragma once

#include <memory>

namespace loopflow {

/// An optional value kept on the heap, for data that few of a million elements have. Copies are deep.
template <class T>
class Boxed {
 public:
  Boxed() = default;
  Boxed(const Boxed& other) : value_(other ? std::make_unique<T>(*other) : nullptr) {}
  Boxed(Boxed&&) noexcept = default;
  /// A value that is there stays where it is.
  Boxed& operator=(const Boxed& other) {
    if (!other) {
      reset();
    } else if (this != &other) {
      ensure() = *other;
    }
    return *this;
  }
  Boxed& operator=(Boxed&&) noexcept = default;
  ~Boxed() = default;

  bool operator==(const Boxed& other) const { return value_ && other ? *value_ == *other : value_ == other.value_; }

  explicit operator bool() const { return value_ != nullptr; }
  T& operator*() { return *value_; }
  const T& operator*() const { return *value_; }
  T* operator->() { return value_.get(); }
  const T* operator->() const { return value_.get(); }

  /// The value, default-constructed first if there is none.
  T& ensure() {
    if (!value_) value_ = std::make_unique<T>();
    return *value_;
  }
  /// The value, or a default one.
  T value() const { return value_ ? *value_ : T(); }
  void reset() { value_.reset(); }

 private:
  std::unique_ptr<T> value_;
};

}  // namespace loopflow
