#include "io/export/geojson_file.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace loopflow {
namespace {

Json geo_position(Point point) { return Json::array({point.x, point.y}); }

Json link_geometry(const Network& network, const Link& link) {
  const std::optional<Point>& start = network.nodes[link.from].position;
  const std::optional<Point>& end = network.nodes[link.to].position;
  if (!start || !end) return nullptr;
  Json line = Json::array({geo_position(*start)});
  for (const Point vertex : link.vertices) line.push_back(geo_position(vertex));
  line.push_back(geo_position(*end));
  return {{"type", "LineString"}, {"coordinates", std::move(line)}};
}

}  // namespace

GeoJsonWriter::GeoJsonWriter(const Network& network, ExportFile& file, Seconds time, Json units, const std::string& crs)
    : network_(&network), file_(&file) {
  Json collection = {{"type", "FeatureCollection"}, {"time", time}, {"units", std::move(units)}};
  if (!crs.empty()) collection["crs"] = {{"type", "name"}, {"properties", {{"name", crs}}}};
  std::string opening = json_text(collection);
  opening.pop_back();
  file.write(opening + ",\"features\":[");
}

void GeoJsonWriter::add_node(Index node, Json properties) {
  const std::optional<Point>& position = network_->nodes[node].position;
  add(position ? Json{{"type", "Point"}, {"coordinates", geo_position(*position)}} : Json(), std::move(properties));
}

void GeoJsonWriter::add_link(Index link, Json properties) {
  add(link_geometry(*network_, network_->links[link]), std::move(properties));
}

void GeoJsonWriter::add(Json geometry, Json properties) {
  file_->write(std::exchange(is_empty_, false) ? "\n" : ",\n");
  file_->write(
      json_text({{"type", "Feature"}, {"geometry", std::move(geometry)}, {"properties", std::move(properties)}}));
}

std::optional<std::string> missing_crs_warning(const Network& network, const std::string& crs) {
  constexpr double most_longitude = 180;
  constexpr double most_latitude = 90;
  const auto is_projected = [](const Node& node) {
    return node.position && (std::abs(node.position->x) > most_longitude || std::abs(node.position->y) > most_latitude);
  };
  if (!crs.empty() || std::ranges::none_of(network.nodes, is_projected)) return {};
  return "the coordinates are not longitudes and latitudes, so a GIS will misplace the GeoJSON; name their system with "
         "--crs";
}

}  // namespace loopflow
