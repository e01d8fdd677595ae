#pragma once

// A property of many rows, as LF_getvalues and LF_setvalues see it.

#include "toolkit/project/project.hpp"

namespace loopflow::toolkit {

/// A node or a link, or one of its demands or vertices.
struct Row {
  Index element = no_index;
  Index part = no_index;
};

struct Column {
  int code = 0;
  /// A bit for each NodeType or LinkType that can have a value.
  unsigned types = 0;
  /// NaN if there is none.
  double (*get)(Project& project, Row row, int code) = nullptr;
  /// Null if it cannot be set.
  void (*set)(Project& project, Row row, int code, double value) = nullptr;
  /// Setting it cannot fail if this holds of the value. Null if that depends on the row.
  bool (*is_safe)(double value) = nullptr;
};

template <class... Types>
constexpr unsigned bits_of(Types... types) {
  return ((1U << static_cast<unsigned>(types)) | ...);
}

// Each throws for a code that the table lacks.
Column node_column(int code);
Column demand_column(int code);
Column link_column(int code);
Column vertex_column(int code);

inline bool is_any_number(double /*value*/) { return true; }
inline bool is_above_zero(double value) { return value > 0; }
inline bool is_not_negative(double value) { return value >= 0; }

}  // namespace loopflow::toolkit
