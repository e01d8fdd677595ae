#include "io/inp/reading/read_quality.hpp"

#include <cmath>

#include "io/inp/reading/id_ranges.hpp"
#include "io/inp/text/conventions.hpp"

namespace loopflow::inp {
namespace {

bool skips_short_line(const Record& record, int least_fields) {
  if (record.size() < least_fields) record.skip(whole_line, "the line has too few fields; skipped, as in EPANET");
  return record.size() < least_fields;
}

/// EPANET 2.0 passed over the lines of nodes that had been deleted.
bool skips_undefined_node(const Record& record) {
  if (record.strict() || record.find_node(0) != no_index) return false;
  record.use_all();
  record.tolerate(203, 0, "skipped, as in EPANET 2.0", "node '{}' is not defined", record[0]);
  return true;
}

}  // namespace

void QualityReader::read_initial_quality(const Record& record) {
  if (skips_short_line(record, 2)) return;
  if (record.size() == 2) {
    if (skips_undefined_node(record)) return;
    Node& node = network_.nodes[record.node(0)];
    node.initial_quality = record.non_negative(1, "the quality", 209) / units_.quality;
    return;
  }
  const double quality = record.non_negative(2, "the quality", 209) / units_.quality;
  for_each_in_range(record, 0, network_.nodes, [&](Node& node) { node.initial_quality = quality; });
}

void QualityReader::read_source(const Record& record) {
  record.require(2, "node, type, strength");
  Node& node = network_.nodes[record.node(0)];
  QualitySource source;
  // EPANET 1 had only concentrations, and no field for the type.
  const int field = parse_number(record[1]) ? 1 : 2;
  if (field == 2) source.type = record.choice<SourceType>(1, words::source_types, "source type");
  source.strength = record.number(field);
  if (record[field + 1] != "*") source.pattern = record.pattern(field + 1);
  node.source.ensure() = source;
}

void QualityReader::read_mixing(const Record& record) {
  if (skips_short_line(record, 2) || skips_undefined_node(record)) return;
  Node& node = network_.nodes[record.node(0)];
  if (node.type == NodeType::junction) return record.skip(0, "'{}' is not a tank; its mixing is skipped", node.id);
  const auto model = record.choice<MixingModel>(1, words::mixing_models, "mixing model");
  const double fraction = model == MixingModel::two_compartment && record.size() == 3 ? record.number(2) : 0;
  if (!node.tank) return record.skip(0, "'{}' is not a tank; its mixing is skipped", node.id);
  // Programs fill the fraction's column for every model.
  if (record.size() == 3 && parse_number(record[2])) record.word(2);
  node.tank->mixing = model;
  node.tank->mixing_fraction = fraction == 0 ? 1 : fraction;
}

template <class Element, class Set>
void QualityReader::for_each_named(const Record& record, std::vector<Element>& elements, Index single, Set set) {
  if (record.size() == 3) {
    if (single == no_index) return record.warn(1, "'{}' is not defined; skipped, as in EPANET", record[1]);
    if (!set(elements[single])) record.warn(1, "'{}' has no such coefficient; skipped, as in EPANET", record[1]);
    return;
  }
  for_each_in_range(record, 1, elements, set);
}

void QualityReader::read_order(const Record& record, double order) {
  static constexpr Keyword places[] = {"BULK", "WALL", "TANK"};
  QualityOptions& options = network_.quality;
  double* const orders[] = {&options.bulk_order, &options.wall_order, &options.tank_order};
  double* const chosen = orders[record.choice<int>(1, places, "kind of reaction")];
  if (chosen == &options.wall_order && order != 0 && order != 1) {
    record.fail(213, record.last(), "a wall reaction's order must be 0 or 1");
  }
  *chosen = order;
}

void QualityReader::read_reaction(const Record& record) {
  enum class Item : std::uint8_t { bulk, wall, tank, order, global, roughness, limit };
  static constexpr Keyword items[] = {"BULK",        "WALL",           "TANK",         "ORDER",
                                      {"GLOBAL", 4}, {"ROUGHNESS", 4}, {"LIMITING", 5}};
  if (skips_short_line(record, 3)) return;
  const std::optional<int> found = record.find(0, items);
  if (!found) return record.skip_unknown_keyword(213, 0, items);
  const auto item = static_cast<Item>(*found);
  const double value = record.number(record.last());
  const double per_second = value / seconds_per_day;
  QualityOptions& options = network_.quality;
  switch (item) {
    case Item::order: return read_order(record, value);
    case Item::roughness:
      record.expect(1, {{"CORRELATION", 4}});
      options.roughness_correlation = value;
      break;
    case Item::limit:
      record.expect(1, {{"POTENTIAL", 3}, {"CONCENTRATION", 4}});
      options.limiting_potential = value / units_.quality;
      break;
    case Item::global: {
      const bool is_wall = record.choice<Item>(1, Keywords(items, 2), "kind of reaction") == Item::wall;
      (is_wall ? options.wall_coefficient : options.bulk_coefficient) = per_second;
      break;
    }
    case Item::tank:
      return for_each_named(record, network_.nodes, record.find_node(1), [&](Node& node) {
        if (node.tank) own_coefficients_.emplace_back(&node.tank->bulk_coefficient, per_second);
        return static_cast<bool>(node.tank);
      });
    case Item::bulk:
    case Item::wall:
      return for_each_named(record, network_.links, record.find_link(1), [&](Link& link) {
        if (!is_pipe(link.type)) return false;
        own_coefficients_.emplace_back(item == Item::bulk ? &link.bulk_coefficient : &link.wall_coefficient,
                                       per_second);
        return true;
      });
  }
}

void QualityReader::finish() {
  const QualityOptions& options = network_.quality;
  if (options.bulk_coefficient != 0 || options.wall_coefficient != 0 || options.roughness_correlation != 0) {
    for (Link& link : network_.links) {
      if (!is_pipe(link.type)) continue;
      link.bulk_coefficient = options.bulk_coefficient;
      link.wall_coefficient = default_wall_coefficient(network_, units_, link);
    }
    for (Index i = network_.junction_count; i < network_.node_count(); ++i) {
      if (network_.nodes[i].tank) network_.nodes[i].tank->bulk_coefficient = options.bulk_coefficient;
    }
  }
  for (const auto& [coefficient, value] : own_coefficients_) *coefficient = value;
  if (options.kind == QualityKind::none) network_.report.field(Field::quality).enabled = false;
}

}  // namespace loopflow::inp
