#include "io/export/geojson.hpp"

#include "io/export/json.hpp"
#include "io/export/link_values.hpp"
#include "io/export/quantities.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

Json geo_position(Point point) { return Json::array({point.x, point.y}); }

Json geo_feature(Json geometry, Json properties) {
  return {{"type", "Feature"}, {"geometry", std::move(geometry)}, {"properties", std::move(properties)}};
}

Json geo_number(std::optional<double> value) { return value ? Json(json_number(static_cast<float>(*value))) : Json(); }

Json node_feature(const Network& network, const Units& units, const Period& period, Index index) {
  const Node& node = network.nodes[index];
  Json properties = {{"id", to_utf8(node.id)},
                     {"element", "node"},
                     {"type", type_key(node.type)},
                     {"elevation", geo_number(node.elevation * units.length)}};
  for (const Field field : {Field::demand, Field::head, Field::pressure}) {
    properties[std::string(quantity_key(field))] = json_number(period[field][index]);
  }
  if (network.quality.kind != QualityKind::none) properties["quality"] = json_number(period[Field::quality][index]);
  const Json geometry = node.position ? Json{{"type", "Point"}, {"coordinates", geo_position(*node.position)}} : Json();
  return geo_feature(geometry, std::move(properties));
}

Json link_geometry(const Network& network, const Link& link) {
  const std::optional<Point>& start = network.nodes[link.from].position;
  const std::optional<Point>& end = network.nodes[link.to].position;
  if (!start || !end) return nullptr;
  Json line = Json::array({geo_position(*start)});
  for (const Point vertex : link.vertices) line.push_back(geo_position(vertex));
  line.push_back(geo_position(*end));
  return {{"type", "LineString"}, {"coordinates", std::move(line)}};
}

Json link_feature(const Network& network, const Units& units, const Period& period, Index index) {
  const Link& link = network.links[index];
  const LinkValues values(link, units, period, index);
  Json properties = {{"id", to_utf8(link.id)},
                     {"element", "link"},
                     {"type", type_key(link.type)},
                     {"from", to_utf8(network.nodes[link.from].id)},
                     {"to", to_utf8(network.nodes[link.to].id)},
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
  return geo_feature(link_geometry(network, link), std::move(properties));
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

// One feature at a time, and to a line: a tree of a million features would not fit in memory.
void write_geojson(const Network& network, const Period& period, const std::string& crs, ExportFile& file) {
  Json collection = {{"type", "FeatureCollection"}, {"time", period.time}, {"units", property_units(network)}};
  if (!crs.empty()) collection["crs"] = {{"type", "name"}, {"properties", {{"name", crs}}}};
  std::string opening = json_text(collection);
  opening.pop_back();
  file.write(opening + ",\"features\":[");
  const Units units(network);
  for (Index i = 0; i < network.node_count(); ++i) {
    file.write((i == 0 ? "\n" : ",\n") + json_text(node_feature(network, units, period, i)));
  }
  for (Index i = 0; i < network.link_count(); ++i)
    file.write(",\n" + json_text(link_feature(network, units, period, i)));
  file.write("\n]}\n");
}

}  // namespace loopflow
