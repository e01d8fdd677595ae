#pragma once

// The names of methods, bases and factors, as the command line takes them and the output gives them.

#include <algorithm>
#include <array>
#include <string_view>

#include "engine/solver/interface/settings.hpp"

namespace loopflow {

/// In the order of `Method`.
constexpr std::array<std::string_view, 6> method_names{"newton",      "hardy-cross", "hardy-cross-sequential",
                                                       "newton-flow", "newton-node", "hardy-cross-node"};
/// In the order of `BasisKind`.
constexpr std::array<std::string_view, 4> basis_names{"auto", "face", "short", "fundamental"};
/// In the order of `FactorKind`.
constexpr std::array<std::string_view, 3> factor_names{"auto", "cholmod", "builtin"};

constexpr std::string_view method_name(Method method) { return method_names[static_cast<std::size_t>(method)]; }
constexpr std::string_view basis_name(BasisKind basis) { return basis_names[static_cast<std::size_t>(basis)]; }

// The name must be among those above.
constexpr Method method_named(std::string_view name) {
  return static_cast<Method>(std::find(method_names.begin(), method_names.end(), name) - method_names.begin());
}
constexpr BasisKind basis_named(std::string_view name) {
  return static_cast<BasisKind>(std::find(basis_names.begin(), basis_names.end(), name) - basis_names.begin());
}
constexpr FactorKind factor_named(std::string_view name) {
  return static_cast<FactorKind>(std::find(factor_names.begin(), factor_names.end(), name) - factor_names.begin());
}

}  // namespace loopflow
