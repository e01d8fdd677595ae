#include "io/page/page_network.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/units.hpp"
#include "io/export/quantities.hpp"
#include "io/text.hpp"
#include "io/version.hpp"
#include "platform/paths.hpp"

namespace loopflow {
namespace {

/// Maps coordinates to whole numbers, fine enough for any zoom and short to write.
class MapGrid {
 public:
  explicit MapGrid(const Network& network) {
    constexpr double grid_side = 1e6;
    Point highest{-HUGE_VAL, -HUGE_VAL};
    for (const Node& node : network.nodes) {
      if (!node.position) continue;
      origin_ = {std::min(origin_.x, node.position->x), std::min(origin_.y, node.position->y)};
      highest = {std::max(highest.x, node.position->x), std::max(highest.y, node.position->y)};
    }
    const double extent = std::max(highest.x - origin_.x, highest.y - origin_.y);
    if (extent > 0) scale_ = grid_side / extent;
  }

  /// Coordinates that are all the same make no map.
  bool exists() const { return scale_ > 0; }
  std::int64_t x(Point point) const { return std::llround((point.x - origin_.x) * scale_); }
  std::int64_t y(Point point) const { return std::llround((point.y - origin_.y) * scale_); }

 private:
  Point origin_{HUGE_VAL, HUGE_VAL};
  double scale_ = 0;
};

Json page_nodes(const Network& network, const MapGrid& grid) {
  const double length = Units(network).length;
  const std::vector<Node>& nodes = network.nodes;
  return {
      {"id", page_column(nodes, [&](const Node& node) { return to_utf8(node.id, network.encoding); })},
      {"type", page_column(nodes, [](const Node& node) { return static_cast<int>(node.type); })},
      {"elevation",
       page_column(nodes, [&](const Node& node) { return json_number(static_cast<float>(node.elevation * length)); })},
      {"x", page_column(nodes,
                        [&](const Node& node) {
                          return node.position && grid.exists() ? Json(grid.x(*node.position)) : Json();
                        })},
      {"y", page_column(nodes, [&](const Node& node) {
         return node.position && grid.exists() ? Json(grid.y(*node.position)) : Json();
       })}};
}

Json page_links(const Network& network, const MapGrid& grid) {
  const Units units(network);
  const auto vertices = [&grid](const Link& link) {
    std::vector<std::int64_t> flat;
    for (const Point vertex : link.vertices) {
      if (grid.exists()) flat.insert(flat.end(), {grid.x(vertex), grid.y(vertex)});
    }
    return flat;
  };
  const std::vector<Link>& links = network.links;
  return {
      {"id", page_column(links, [&](const Link& link) { return to_utf8(link.id, network.encoding); })},
      {"type", page_column(links, [](const Link& link) { return static_cast<int>(link.type); })},
      {"from", page_column(links, [](const Link& link) { return link.from; })},
      {"to", page_column(links, [](const Link& link) { return link.to; })},
      {"length",
       page_column(links,
                   [&](const Link& link) { return json_number(static_cast<float>(link.length * units.length)); })},
      {"diameter",
       page_column(links,
                   [&](const Link& link) { return json_number(static_cast<float>(link.diameter * units.diameter)); })},
      // A binary file gives none.
      {"roughness", page_column(links,
                                [&](const Link& link) {
                                  return is_pipe(link.type) && link.roughness > 0
                                             ? Json(json_number(static_cast<float>(link.roughness * units.roughness)))
                                             : Json();
                                })},
      {"vertices", page_column(links, vertices)}};
}

std::string_view roughness_unit(const HydraulicOptions& options) {
  if (options.formula == HeadLossFormula::hazen_williams) return "Hazen-Williams C";
  if (options.formula == HeadLossFormula::chezy_manning) return "Manning n";
  return is_metric(options.flow_unit) ? "mm" : "0.001 ft";
}

}  // namespace

Json page_network(const Network& network, const std::string& path) {
  const MapGrid grid(network);
  return {{"version", version()},
          {"file", to_utf8(file_name(path))},
          {"title", to_utf8(network.title[0], network.encoding)},
          {"lengthUnit", quantity_unit(network, Field::length)},
          {"diameterUnit", quantity_unit(network, Field::diameter)},
          {"roughnessUnit", roughness_unit(network.hydraulics)},
          {"nodes", page_nodes(network, grid)},
          {"links", page_links(network, grid)}};
}

std::string filled_page(std::string_view page_template, const Json& data) {
  constexpr std::string_view mark = "@DATA@";
  const std::size_t place = page_template.find(mark);
  std::string page(page_template.substr(0, place));
  // Without "<", no ID or title can end the script element that holds the data.
  for (const char character : json_text(data)) {
    if (character == '<') {
      page += "\\u003c";
    } else {
      page += character;
    }
  }
  page += page_template.substr(place + mark.size());
  return page;
}

}  // namespace loopflow
