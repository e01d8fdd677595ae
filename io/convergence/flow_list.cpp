#include "io/convergence/flow_list.hpp"

#include <fmt/core.h>

#include <optional>

#include "engine/model/error_codes.hpp"
#include "io/inp/text/unit_words.hpp"
#include "io/inp/text/values.hpp"
#include "io/lists/element_lists.hpp"
#include "io/lists/name_finder.hpp"

namespace loopflow {
namespace {

enum FlowColumn : std::uint8_t { link_column, flow_column, time_column };

/// In brackets, or as the last word: "Q (L/s)", "Q L/s", "q_lps".
std::string_view unit_in_heading(std::string_view heading) {
  if (const std::string_view unit = name_and_unit(heading).second; !unit.empty()) return unit;
  const std::string_view last_word = heading.substr(heading.find_last_of(" _") + 1);
  return inp::flow_unit_spelt(last_word) ? last_word : std::string_view();
}

bool starts_like_number(std::string_view cell) { return cell.find_first_of("0123456789+-.") == 0; }

std::vector<InitialFlow> flows_in(const Network& network, const ListText& text) {
  NameFinder links(network, ElementKind::link);
  // No row passes for a title here, since one that is a heading in other words may hold a unit.
  const auto likeness = [&](std::string_view cell) {
    return links.find(cell) != no_index ? CsvList::Likeness::match : CsvList::Likeness::near_miss;
  };
  CsvList list(
      text,
      {{{"link", "link_id", "pipe", "pipe_id", "id", "name"}}, {{"flow", "initial_flow", "q"}}, {{"time"}, false}},
      likeness);
  double unit = flow_factor_of(network, list, list.unit(flow_column));
  std::vector<InitialFlow> flows;
  std::vector<int> line_of(network.link_count());
  std::string first_time;
  while (list.next_row()) {
    const std::string_view flow = list.cell(flow_column);
    if (!list.has_heading()) {
      if (flows.empty() && links.find(list.cell(link_column)) == no_index && !starts_like_number(flow)) {
        unit = flow_factor_of(network, list, unit_in_heading(flow));
        continue;
      }
      if (list.cells().size() > 2 && starts_like_number(list.cells()[2]))
        list.fail(errc::syntax, "expected a link's ID and its flow, and no other number");
    }
    // A run's own links.csv has every link at every time.
    if (flows.empty()) first_time = list.cell(time_column);
    if (list.cell(time_column) != first_time) continue;
    const Index link = links.find_in(list, link_column);
    if (line_of[link] > 0) {
      list.fail(errc::duplicate_id,
                fmt::format("link {} already has a flow on line {}", list.cell(link_column), line_of[link]));
    }
    line_of[link] = list.line();
    flows.push_back({link, list.number(flow) / unit});
  }
  if (flows.empty()) throw Error(errc::syntax, text.name + ": the file holds no flows");
  return flows;
}

}  // namespace

std::vector<InitialFlow> read_initial_flows(const Network& network, const std::string& path) {
  return flows_in(network, ListText::of_file(path));
}

std::vector<InitialFlow> parse_initial_flows(const Network& network, std::string_view bytes, const std::string& name) {
  return flows_in(network, {name, std::string(bytes)});
}

}  // namespace loopflow
