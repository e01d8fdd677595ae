#pragma once

#include <array>
#include <cstddef>

#include "engine/model/error_codes.hpp"

namespace loopflow::toolkit {

/// How to read and write one of the toolkit's numbered properties, in the model's units. `set` is null for a result.
template <class Subject, class Value = double>
struct Property {
  Value (*get)(Subject) = nullptr;
  void (*set)(Subject, Value) = nullptr;
};

/// Properties, indexed by their codes.
template <class Subject, std::size_t Count, class Value = double>
class PropertyTable {
 public:
  constexpr Property<Subject, Value>& operator[](int code) { return properties_[code]; }

  auto getter(int code) const { return find(code).get; }
  auto setter(int code) const {
    require(find(code).set != nullptr, errc::bad_parameter);
    return properties_[code].set;
  }

 private:
  const Property<Subject, Value>& find(int code) const {
    require(code >= 0 && code < static_cast<int>(Count), errc::bad_parameter);
    return properties_[code];
  }

  std::array<Property<Subject, Value>, Count> properties_{};
};

}  // namespace loopflow::toolkit
