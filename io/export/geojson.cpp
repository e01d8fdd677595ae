#include "io/export/geojson.hpp"

#include "io/export/geojson_file.hpp"
#include "io/export/link_values.hpp"
#include "io/export/quantities.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

Json geo_number(std::optional<double> value) { return value ? Json(json_number(static_cast<float>(*value))) : Json(); }

Json node_properties(const Network& network, const Units& units, const Period& period, Index index) {
  const Node& node = network.nodes[index];
  Json properties = {{"id", to_utf8(node.id, network.encoding)},
                     {"element", "node"},
                     {"type", type_key(node.type)},
                     {"elevation", geo_number(node.elevation * units.length)}};
  for (const Field field : {Field::demand, Field::head, Field::pressure}) {
    properties[std::string(quantity_key(field))] = json_number(period[field][index]);
  }
  if (network.quality.kind != QualityKind::none) properties["quality"] = json_number(period[Field::quality][index]);
  return properties;
}

Json link_properties(const Network& network, const Units& units, const Period& period, Index index) {
  const Link& link = network.links[index];
  const LinkValues values(link, units, period, index);
  Json properties = {{"id", to_utf8(link.id, network.encoding)},
                     {"element", "link"},
                     {"type", type_key(link.type)},
                     {"from", to_utf8(network.nodes[link.from].id, network.encoding)},
                     {"to", to_utf8(network.nodes[link.to].id, network.encoding)},
                     {"length", is_pipe(link.type) ? geo_number(link.length * units.length) : Json()},
                     {"diameter", link.type == LinkType::pump ? Json() : geo_number(link.diameter * units.diameter)},
                     {"flow", json_number(period[Field::flow][index])},
                     {"velocity", json_number(period[Field::velocity][index])},
                     {"head_loss", json_number(values.head_loss)},
                     {"unit_head_loss", geo_number(values.unit_head_loss)},
                     {"status", status_key(period[Field::status][index])},
                     {"setting", geo_number(values.setting)}};
  if (network.quality.kind != QualityKind::none)
    properties["quality"] = json_number(period[Field::link_quality][index]);
  return properties;
}

Json property_units(const Network& network) {
  Json units = Json::object();
  for (const Field field : {Field::elevation, Field::demand, Field::head, Field::pressure, Field::length,
                            Field::diameter, Field::flow, Field::velocity}) {
    units[std::string(quantity_key(field))] = quantity_unit(network, field);
  }
  units["head_loss"] = quantity_unit(network, Field::head);
  units["unit_head_loss"] = quantity_unit(network, Field::head_loss);
  if (network.quality.kind != QualityKind::none) units["quality"] = quantity_unit(network, Field::quality);
  return units;
}

}  // namespace

void write_geojson(const Network& network, const Period& period, const std::string& crs, ExportFile& file) {
  GeoJsonWriter writer(network, file, period.time, property_units(network), crs);
  const Units units(network);
  for (Index i = 0; i < network.node_count(); ++i) writer.add_node(i, node_properties(network, units, period, i));
  for (Index i = 0; i < network.link_count(); ++i) writer.add_link(i, link_properties(network, units, period, i));
  writer.close();
}

}  // namespace loopflow
