#include "io/export/quantities.hpp"

#include "engine/model/units.hpp"
#include "io/binary/period.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

struct QuantityWords {
  std::string_view key;
  std::string_view name;
};

constexpr std::array<QuantityWords, field_count> quantity_words{{
    {"elevation", "Elevation"},
    {"demand", "Demand"},
    {"head", "Head"},
    {"pressure", "Pressure"},
    {"quality", "Quality"},
    {"length", "Length"},
    {"diameter", "Diameter"},
    {"flow", "Flow"},
    {"velocity", "Velocity"},
    {"head_loss", "Head loss"},
    {"link_quality", "Link quality"},
    {"status", "Status"},
    {"setting", "Setting"},
    {"reaction_rate", "Reaction rate"},
    {"friction_factor", "Friction factor"},
}};

std::string plain_quality_unit(const Network& network) {
  const QualityOptions& quality = network.quality;
  if (quality.kind == QualityKind::age) return "h";
  return quality.kind == QualityKind::trace ? "%" : to_utf8(quality.unit, network.encoding);
}

}  // namespace

std::vector<Field> result_fields(const Network& network) {
  std::vector<Field> fields{Field::demand, Field::head,     Field::pressure,  Field::quality,
                            Field::flow,   Field::velocity, Field::head_loss, Field::link_quality,
                            Field::status, Field::setting,  Field::reaction,  Field::friction};
  if (network.quality.kind == QualityKind::none) std::erase_if(fields, is_quality_field);
  if (network.quality.kind != QualityKind::chemical) std::erase(fields, Field::reaction);
  return fields;
}

std::string_view quantity_key(Field field) { return quantity_words[static_cast<std::size_t>(field)].key; }

std::string_view quantity_name(Field field) { return quantity_words[static_cast<std::size_t>(field)].name; }

std::string quantity_unit(const Network& network, Field field) {
  constexpr std::array pressure_units{"psi", "kPa", "m", "bar", "ft"};
  const bool metric = is_metric(network.hydraulics.flow_unit);
  switch (field) {
    case Field::pressure: return pressure_units[static_cast<std::size_t>(network.hydraulics.pressure_unit)];
    case Field::velocity: return metric ? "m/s" : "ft/s";
    case Field::head_loss: return metric ? "m/km" : "ft/1000ft";
    case Field::quality:
    case Field::link_quality: return plain_quality_unit(network);
    case Field::reaction: return plain_quality_unit(network) + "/day";
    default: return unit_label(network, field);
  }
}

std::string_view type_key(NodeType type) {
  constexpr std::array keys{"junction", "reservoir", "tank"};
  return keys[static_cast<std::size_t>(type)];
}

std::string_view type_key(LinkType type) {
  constexpr std::array keys{"check_valve_pipe", "pipe", "pump", "prv", "psv", "pbv", "fcv", "tcv", "gpv", "pcv"};
  return keys[static_cast<std::size_t>(type)];
}

std::string_view status_key(float status) {
  if (status <= static_cast<float>(LinkStatus::closed)) return "closed";
  return status == static_cast<float>(LinkStatus::active) ? "active" : "open";
}

std::string element_id(const Network& network, Field field, Index element) {
  return to_utf8(is_node_field(field) ? network.nodes[element].id : network.links[element].id, network.encoding);
}

}  // namespace loopflow
