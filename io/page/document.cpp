// web/data.js describes the data that a page is given.

#include "io/page/document.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/units.hpp"
#include "io/export/quantities.hpp"
#include "io/page/template.hpp"
#include "io/text.hpp"
#include "io/version.hpp"
#include "platform/paths.hpp"

namespace loopflow {
namespace {

/// A page of this size still opens at once, and can be sent by mail.
constexpr std::size_t page_byte_budget = 22'000'000;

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

/// An array with a value for each element.
template <class Element, class Getter>
Json page_column(const std::vector<Element>& elements, const Getter& value_of) {
  Json column = Json::array();
  for (const Element& element : elements) column.push_back(value_of(element));
  return column;
}

Json page_nodes(const Network& network, const MapGrid& grid) {
  const double length = Units(network).length;
  const std::vector<Node>& nodes = network.nodes;
  return {
      {"id", page_column(nodes, [](const Node& node) { return to_utf8(node.id); })},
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
  return {{"id", page_column(links, [](const Link& link) { return to_utf8(link.id); })},
          {"type", page_column(links, [](const Link& link) { return static_cast<int>(link.type); })},
          {"from", page_column(links, [](const Link& link) { return link.from; })},
          {"to", page_column(links, [](const Link& link) { return link.to; })},
          {"length",
           page_column(links,
                       [&](const Link& link) { return json_number(static_cast<float>(link.length * units.length)); })},
          {"diameter", page_column(links,
                                   [&](const Link& link) {
                                     return json_number(static_cast<float>(link.diameter * units.diameter));
                                   })},
          {"vertices", page_column(links, vertices)}};
}

Json page_run(const PageRun& run) {
  // A logarithmic plot needs no more than two decimals of the logarithm.
  const auto exponents = [](const LoggedStep& step) {
    return page_column(step.changes, [](float change) { return std::round(100 * std::log10(double{change})) / 100; });
  };
  const RunLog& log = *run.log;
  return {{"name", run.name},
          {"seconds", run.seconds ? Json(*run.seconds) : Json()},
          {"stepCount", log.step_count},
          {"trialCount", log.trial_count},
          {"warningCount", log.warning_count},
          {"warnings", page_column(log.warnings, [](const std::string& text) { return to_utf8(text); })},
          {"stepTimes", page_column(log.steps, [](const LoggedStep& step) { return step.time; })},
          {"stepTrials", page_column(log.steps, [](const LoggedStep& step) { return step.trials; })},
          {"stepExponents", page_column(log.steps, exponents)}};
}

Json page_subject(const Network& network, const PageContents& contents) {
  const MapGrid grid(network);
  return {{"version", version()},
          {"file", to_utf8(file_name(contents.path))},
          {"title", to_utf8(network.title[0])},
          {"lengthUnit", quantity_unit(network, Field::length)},
          {"diameterUnit", quantity_unit(network, Field::diameter)},
          {"accuracy", contents.accuracy ? Json(*contents.accuracy) : Json()},
          {"nodes", page_nodes(network, grid)},
          {"links", page_links(network, grid)},
          {"comparison", contents.comparison},
          {"runs", page_column(contents.runs, page_run)}};
}

std::string page_quantity_name(const Network& network, Field field) {
  const QualityOptions& quality = network.quality;
  if (!is_quality_field(field)) return std::string(quantity_name(field));
  if (quality.kind == QualityKind::age) return "Water age";
  return to_utf8(quality.kind == QualityKind::trace ? "Water from " + network.nodes[quality.trace_node].id
                                                    : quality.name);
}

}  // namespace

std::string page_document(const Network& network, const PageFrames& frames, const PageContents& contents) {
  Json data = page_subject(network, contents);
  const std::size_t used = page_template().size() + json_text(data).size();
  PackedFrames packed = frames.pack(page_byte_budget - std::min(used, page_byte_budget));
  data["times"] = packed.times;
  data["periodCount"] = frames.period_count();
  data["stride"] = packed.stride;
  data["quantities"] = page_column(packed.series, [&network](const PackedSeries& series) {
    return Json{{"key", quantity_key(series.field)},
                {"name", page_quantity_name(network, series.field)},
                {"unit", quantity_unit(network, series.field)},
                {"kind", is_node_field(series.field) ? "node" : "link"},
                {"decimals", series.decimals},
                {"packed", series.runs}};
  });

  constexpr std::string_view mark = "@DATA@";
  const std::size_t place = page_template().find(mark);
  std::string page(page_template().substr(0, place));
  // Without "<", no ID or title can end the script element that holds the data.
  for (const char character : json_text(data)) {
    if (character == '<') {
      page += "\\u003c";
    } else {
      page += character;
    }
  }
  page += page_template().substr(place + mark.size());
  return page;
}

}  // namespace loopflow
