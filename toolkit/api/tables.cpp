// Whole columns of a project's elements.

#include <array>
#include <utility>

#include "loopflow.h"
#include "toolkit/api/account.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/columns.hpp"

namespace loopflow::toolkit {
namespace {

/// The decimal of nine digits that a value was before its conversion to the engine's units and back, if it was one.
double without_conversion_error(double value) {
  constexpr double largest_error = 1e-11;
  static constexpr auto powers = [] {
    std::array<double, 23> exact{1};
    for (std::size_t i = 1; i < exact.size(); ++i) exact[i] = 10 * exact[i - 1];
    return exact;
  }();
  if (!std::isnormal(value)) return value;
  constexpr double digits_per_bit = 0.30103;
  const int decimals = 8 - static_cast<int>(digits_per_bit * std::ilogb(value));
  const double scale = powers[std::clamp(decimals, 0, static_cast<int>(powers.size()) - 1)];
  const double decimal = std::rint(value * scale) / scale;
  return std::abs(decimal - value) <= largest_error * std::abs(value) ? decimal : value;
}

/// One of the tables that have values.
class ValueTable {
 public:
  ValueTable(Project& project, int table)
      : project_(project), network_(project.network), table_(enumerator(table, LF_VERTICES)) {
    require(table_ != LF_PATTERNS && table_ != LF_CURVES, errc::bad_parameter);
    if (table_ == LF_DEMANDS) list_parts(project.sorted_network().nodes, &Node::demands);
    if (table_ == LF_VERTICES) list_parts(network_.links, &Link::vertices);
  }

  bool is_of_nodes() const { return table_ == LF_NODES || table_ == LF_DEMANDS; }

  std::size_t size() const {
    return table_ == LF_NODES ? network_.nodes.size() : table_ == LF_LINKS ? network_.links.size() : parts_.size();
  }

  Column column(int code) const {
    if (is_of_nodes()) return table_ == LF_NODES ? node_column(code) : demand_column(code);
    return table_ == LF_LINKS ? link_column(code) : vertex_column(code);
  }

  Row row(const int* rows, std::size_t position) const {
    const int index = rows != nullptr ? rows[position] : static_cast<int>(position) + 1;
    if (table_ == LF_NODES) return {project_.node_at(index)};
    if (table_ == LF_LINKS) return {project_.link_at(index)};
    return item_at(parts_, index, is_of_nodes() ? errc::undefined_demand : errc::undefined_vertex);
  }

  bool has(const Column& column, Row row) const {
    const unsigned type =
        is_of_nodes() ? bits_of(network_.nodes[row.element].type) : bits_of(network_.links[row.element].type);
    return (column.types & type) != 0;
  }

  double value(const Column& column, Row row) const {
    if (!has(column, row)) return NAN;
    const double found = column.get(project_, row, column.code);
    return column.code == LF_X || column.code == LF_Y ? found : without_conversion_error(found);
  }

 private:
  template <class Element, class Part>
  void list_parts(const std::vector<Element>& elements, std::vector<Part> Element::*parts) {
    for (Index element = 0; element < std::ssize(elements); ++element) {
      for (Index part = 0; part < std::ssize(elements[element].*parts); ++part) parts_.push_back({element, part});
    }
  }

  Project& project_;
  const Network& network_;
  LF_Table table_;
  std::vector<Row> parts_;
};

/// Puts back the elements that it has been shown, unless it is dismissed.
template <class Element>
class Undo {
 public:
  Undo(Project& project, std::vector<Element>& elements) : project_(project), elements_(elements) {}
  Undo(const Undo&) = delete;
  Undo& operator=(const Undo&) = delete;
  ~Undo() {
    if (kept_.empty()) return;
    for (auto one = kept_.rbegin(); one != kept_.rend(); ++one) elements_[one->first] = std::move(one->second);
    project_.hydraulics.validity_changed();
    project_.quality.network_changed();
  }

  void keep(Index element) { kept_.emplace_back(element, elements_[element]); }
  void dismiss() { kept_.clear(); }

 private:
  Project& project_;
  std::vector<Element>& elements_;
  std::vector<std::pair<Index, Element>> kept_;
};

/// What the solver shows need not be what it was last told, so an order to it is never passed over.
bool is_order_to_solver(const ValueTable& table, int code) {
  return !table.is_of_nodes() && (code == EN_STATUS || code == EN_SETTING);
}

/// An order cannot be taken back, so all are checked before any is given.
void check_order(const Link& link, int code, double value) {
  require(link.type != LinkType::check_valve_pipe, errc::uncontrollable_link);
  require(code == EN_STATUS ? value == 0 || value == 1 : !link.pump || value >= 0, errc::bad_link_value);
}

template <class Element>
void set_values(Project& project, std::vector<Element>& elements, const ValueTable& table, const Column& column,
                const int* rows, std::span<const double> values) {
  require(column.set != nullptr, errc::bad_parameter);
  const bool is_order = is_order_to_solver(table, column.code);
  bool is_safe = column.is_safe != nullptr;
  for_each_entry(values.size(), [&](std::size_t i) {
    const Row row = table.row(rows, i);
    if (std::isnan(values[i]) && std::isnan(table.value(column, row))) return;
    require(table.has(column, row), errc::bad_parameter);
    require_finite(errc::bad_number, values[i]);
    if (is_order) check_order(project.network.links[row.element], column.code, values[i]);
    is_safe = is_safe && column.is_safe(values[i]);
  });
  Undo undo(project, elements);
  for_each_entry(values.size(), [&](std::size_t i) {
    const Row row = table.row(rows, i);
    if (std::isnan(values[i]) || (!is_order && values[i] == table.value(column, row))) return;
    if (!is_safe && !is_order) undo.keep(row.element);
    column.set(project, row, column.code, values[i]);
  });
  undo.dismiss();
}

void add_label(std::string& text, std::string_view label) {
  text += label;
  text += '\n';
}

template <class Element>
std::string labels_of(const std::vector<Element>& elements, LF_Label label) {
  std::string text;
  for (const Element& element : elements) {
    if constexpr (requires { element.notes; }) {
      const std::string Notes::*note = label == LF_TAG ? &Notes::tag : &Notes::comment;
      add_label(text, label == LF_ID ? element.id : element.notes ? *element.notes.*note : std::string_view());
    } else {
      require(label != LF_TAG, errc::bad_parameter);
      add_label(text, label == LF_ID ? element.id : element.comment);
    }
  }
  return text;
}

std::string labels_of(const Network& network, int table, LF_Label label) {
  if (table == LF_NODES) return labels_of(network.nodes, label);
  if (table == LF_LINKS) return labels_of(network.links, label);
  if (table == LF_PATTERNS) return labels_of(network.patterns, label);
  if (table == LF_CURVES) return labels_of(network.curves, label);
  require(table == LF_DEMANDS && label == LF_COMMENT, errc::bad_parameter);
  std::string text;
  for (const Node& node : network.nodes) {
    for (const Demand& demand : node.demands) add_label(text, demand.category.value());
  }
  return text;
}

}  // namespace

extern "C" {

int LF_getrowcount(EN_Project handle, int table, int* out_count) {
  return with_account(handle, [&](Project& project) {
    const std::size_t count = table == LF_PATTERNS ? project.network.patterns.size()
                              : table == LF_CURVES ? project.network.curves.size()
                                                   : ValueTable(project, table).size();
    output(out_count) = static_cast<int>(count);
  });
}

int LF_getvalues(EN_Project handle, int table, int column, int count, const int* rows, double* out_values) {
  return with_account(handle, [&](Project& project) {
    const ValueTable from(project, table);
    const Column which = from.column(column);
    const std::span values = array_of(out_values, count);
    for_each_entry(values.size(), [&](std::size_t i) { values[i] = from.value(which, from.row(rows, i)); });
  });
}

int LF_setvalues(EN_Project handle, int table, int column, int count, const int* rows, const double* values) {
  return with_account(handle, [&](Project& project) {
    const ValueTable to(project, table);
    if (to.is_of_nodes()) {
      set_values(project, project.network.nodes, to, to.column(column), rows, array_of(values, count));
    } else {
      set_values(project, project.network.links, to, to.column(column), rows, array_of(values, count));
    }
  });
}

int LF_getlabels(EN_Project handle, int table, int label, const char** out_text, size_t* out_size) {
  return with_accounted_handle(handle, [&](Handle& state) {
    const Network& network = open_project_of(state).sorted_network();
    give_out(state, labels_of(network, table, enumerator(label, LF_TAG)), out_text, out_size);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
