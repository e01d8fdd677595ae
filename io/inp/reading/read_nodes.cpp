#include "io/inp/reading/read_nodes.hpp"

#include "engine/model/geometry.hpp"
#include "engine/model/volume_curve.hpp"
#include "io/inp/reading/reserve.hpp"

namespace loopflow::inp {

void NodeReader::reserve(std::size_t count) {
  reserve_for_filling(network_.nodes, count);
  network_.node_ids.reserve(count, prepare_pages);
  reserve_for_filling(lines_.nodes, count);
}

Node& NodeReader::add_node(const Record& record, NodeType type) {
  const std::string_view id = record.claim_id(ElementKind::node, network_.nodes, network_.node_ids);
  lines_.nodes.push_back(record.line_number());
  Node& node = network_.nodes.emplace_back();
  node.id.append(id);
  node.type = type;
  if (const std::string_view comment = record.comment(); !comment.empty()) node.notes.ensure().comment = comment;
  return node;
}

void NodeReader::read_junction(const Record& record) {
  Node& node = add_node(record, NodeType::junction);
  ++network_.junction_count;
  node.demands = std::vector<Demand>(1);
  Demand& demand = node.demands.front();
  if (record.size() < 2) return record.warn(0, "junction '{}' has no elevation; read as 0", node.id);
  node.elevation = record.number(1) / units_.length;
  if (record.size() > 2) demand.base = record.number(2) / units_.flow;
  demand.pattern = record.pattern(3);
}

void NodeReader::read_reservoir_or_tank(const Record& record) {
  Node& node = add_node(record, NodeType::reservoir);
  record.require(2, "an ID and a head or elevation");
  node.elevation = record.number(1) / units_.length;
  if (record.size() > 3) return read_tank(record, node);
  node.head_pattern = record.pattern(2);
}

void NodeReader::read_tank(const Record& record, Node& node) {
  record.require(6, "ID, elevation, initial level, minimum level, maximum level, diameter");
  const double initial_level = record.rarely_negative(2, "the initial level", 209);
  const double min_level = record.rarely_negative(3, "the minimum level", 209);
  const double max_level = record.rarely_negative(4, "the maximum level", 209);
  const double diameter = record.non_negative(5, "the diameter", 209);
  const double min_volume = record.size() > 6 ? record.rarely_negative(6, "the minimum volume", 209) : 0;
  const Index curve = record.word(7).empty() || record[7].starts_with('*') ? no_index : record.curve(7);
  const bool can_overflow = record.size() > 8 && record.choice<bool>(8, words::no_yes, "answer for overflow");
  if (curve != no_index) network_.curves[curve].type = CurveType::volume;
  if (diameter == 0) {
    node.elevation += initial_level / units_.length;
    if (initial_level != 0) {
      record.depart("tank_without_diameter",
                    "a tank without a diameter has no pressure, where EPANET gives it its level", "node");
    }
    if (max_level == min_level) return;
    return record.warn(5, "tank '{}' has no diameter, so as in EPANET it is a reservoir at its initial level", node.id);
  }
  node.type = NodeType::tank;
  Tank& tank = node.tank.ensure();
  tank.initial_head = node.elevation + initial_level / units_.length;
  tank.min_head = node.elevation + min_level / units_.length;
  tank.max_head = node.elevation + max_level / units_.length;
  tank.area = circle_area(diameter / units_.length);
  tank.min_volume = (min_volume > 0 ? min_volume : circle_area(diameter) * min_level) / units_.volume;
  tank.volume_curve = curve;
  tank.can_overflow = can_overflow;
  double max_volume = (min_volume > 0 ? min_volume : circle_area(diameter) * min_level) +
                      circle_area(diameter) * (max_level - min_level);
  if (curve != no_index) {
    const Curve& points = network_.curves[curve];
    if (points.x.empty()) return;
    fit_to_volume_curve(tank, min_level);
    if (has_falling_curve(network_, node)) return;
    max_volume = interpolate(points.x, points.y, max_level);
  }
  // The order of these operations is EPANET's, since their rounding is the point.
  tank.missed_limits = {.top = tank_head(network_, node, max_volume / units_.volume) < tank.max_head,
                        .bottom = tank_head(network_, node, tank.min_volume) > tank.min_head};
}

void NodeReader::fit_to_volume_curve(Tank& tank, double min_level) {
  const Curve& curve = network_.curves[tank.volume_curve];
  tank.min_volume = interpolate(curve.x, curve.y, min_level) / units_.volume;
  const double height = curve.x.back() - curve.x.front();
  const double volume = curve.y.back() - curve.y.front();
  if (height > 0 && volume > 0) tank.area = volume / height / (units_.length * units_.length);
}

void NodeReader::read_demand(const Record& record) {
  record.require(2, "junction, demand");
  const double base = record.number(1) / units_.flow;
  if (record.is(0, "MULT") && record.find_node(0) == no_index) {
    record.tolerate(203, 0, "read as the demand multiplier", "EPANET 2.3 has dropped MULTIPLY from [DEMANDS]");
    return options_.set_demand_multiplier(record, record.positive(1, "the multiplier", 213));
  }
  const Index node = record.node(0);
  if (!network_.is_junction(node)) return record.skip(0, "'{}' is not a junction; its demand is skipped", record[0]);
  const Index pattern = record.pattern(2);
  std::vector<Demand>& demands = network_.nodes[node].demands;
  if (has_listed_demand_.empty()) has_listed_demand_.resize(network_.junction_count);
  Demand& demand = has_listed_demand_[node] ? demands.emplace_back() : demands.front();
  has_listed_demand_[node] = true;
  demand.base = base;
  demand.pattern = pattern;
  if (const auto comment = record.comment(); !comment.empty()) demand.category.ensure().append(comment);
}

void NodeReader::read_emitter(const Record& record) {
  record.require(2, "junction, coefficient");
  const Index node = record.node(0);
  if (!network_.is_junction(node)) return record.skip(0, "'{}' is not a junction; its emitter is skipped", record[0]);
  network_.nodes[node].emitter = record.non_negative(1, "the coefficient", 209) / units_.emitter;
}

}  // namespace loopflow::inp
