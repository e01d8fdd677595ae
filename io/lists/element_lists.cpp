#include "io/lists/element_lists.hpp"

#include <fmt/core.h>

#include "engine/model/error_codes.hpp"
#include "engine/model/units.hpp"
#include "io/inp/text/unit_words.hpp"
#include "io/labels/labels.hpp"
#include "io/lists/name_finder.hpp"
#include "io/results/words.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

auto likeness_to(NameFinder& finder) {
  return [&finder](std::string_view cell) {
    if (finder.find(cell) != no_index) return CsvList::Likeness::match;
    return finder.near_miss(cell).empty() ? CsvList::Likeness::none : CsvList::Likeness::near_miss;
  };
}

}  // namespace

double flow_factor_of(const Network& network, const CsvList& list, std::string_view unit) {
  if (unit.empty() || same_letters(unit, unit_label(network, Field::flow)))
    return flow_factor(network.hydraulics.flow_unit);
  if (const std::optional<FlowUnit> known = inp::flow_unit_spelt(unit)) return flow_factor(*known);
  list.fail(errc::syntax,
            fmt::format("{} is not a unit of flow; the model's is {}", unit, unit_label(network, Field::flow)));
}

ReadList<Hydrant> read_hydrant_list(const Network& network, const ListText& text, const std::string& needed_column) {
  NameFinder nodes(network, ElementKind::node);
  std::vector<ListColumn> columns{{{"junction", "junction_id", "node", "node_id", "id", "hydrant", "name"}}};
  if (!needed_column.empty()) columns.push_back({{needed_column}});
  CsvList list = needed_column.empty() ? CsvList(text, columns, likeness_to(nodes)) : CsvList(text, columns);
  const double unit = needed_column.empty() ? 1 : flow_factor_of(network, list, list.unit(1));
  ReadList<Hydrant> hydrants{.notes = list.notes()};
  while (list.next_row()) {
    Hydrant& hydrant = hydrants.items.emplace_back(Hydrant{nodes.find_in(list, 0)});
    if (!network.is_junction(hydrant.junction))
      list.fail(errc::undefined_node, fmt::format("{} is not a junction", list.cell(0)));
    if (needed_column.empty() || list.cell(1).empty()) continue;
    hydrant.needed = list.number(list.cell(1)) / unit;
    if (hydrant.needed < 0) list.fail(errc::bad_number, "a needed flow cannot be negative");
  }
  return hydrants;
}

ReadList<Index> read_link_list(const Network& network, const ListText& text) {
  NameFinder links(network, ElementKind::link);
  CsvList list(text, {{{"link", "link_id", "pipe", "pipe_id", "id", "name"}}}, likeness_to(links));
  ReadList<Index> listed{.notes = list.notes()};
  while (list.next_row()) listed.items.push_back(links.find_in(list, 0));
  return listed;
}

ValveList read_valve_list(const Network& network, const ListText& text) {
  NameFinder links(network, ElementKind::link);
  NameFinder nodes(network, ElementKind::node);
  CsvList list(text,
               {{{"link", "link_id", "pipe", "pipe_id"}},
                {{"node", "node_id", "junction", "junction_id"}},
                {{"valve", "valve_id", "id", "name"}, false}},
               likeness_to(links));
  ValveList valves{{.notes = list.notes()}};
  while (list.next_row()) {
    const IsolationValve valve =
        valves.items.emplace_back(IsolationValve{links.find_in(list, 0), nodes.find_in(list, 1)});
    const Link& link = network.links[valve.link];
    if (valve.node != link.from && valve.node != link.to) {
      list.fail(errc::undefined_node,
                fmt::format("link {} runs from {} to {}, and does not end at {}", link.id, network.nodes[link.from].id,
                            network.nodes[link.to].id, list.cell(1)));
    }
    valves.names.push_back(list.cell(2).empty()
                               ? to_utf8(link.id + '@' + network.nodes[valve.node].id, network.encoding)
                               : list.utf8(list.cell(2), network));
  }
  return valves;
}

}  // namespace loopflow
