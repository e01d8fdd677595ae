#include "io/convergence/loop_table.hpp"

#include <fmt/core.h>

#include <utility>

#include "engine/model/units.hpp"
#include "io/export/csv.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// Adding zero turns -0, which a reversed link without flow has, into 0.
LoopWorking::Loop converted(const Units& units, LoopWorking::Loop loop) {
  const double gradient_unit = units.length / units.flow;
  for (LoopWorking::Term& term : loop.terms) {
    term.flow = term.flow * units.flow + 0.0;
    term.head_loss = term.head_loss * units.length + 0.0;
    term.gradient *= gradient_unit;
    term.next_flow = term.next_flow * units.flow + 0.0;
  }
  loop.fixed_rise *= units.length;
  loop.imbalance *= units.length;
  loop.gradient *= gradient_unit;
  loop.correction = loop.correction * units.flow + 0.0;
  return loop;
}

const std::string& term_id(const Network& network, const LoopWorking::Term& term) {
  return term.link != no_index ? network.links[term.link].id : network.nodes[term.junction].id;
}

}  // namespace

std::string loop_table_csv(const Network& network, Seconds time, int trial, const LoopWorking& working) {
  const Units units(network);
  std::string text;
  int number = 0;
  for (const LoopWorking::Loop& worked : working.loops) {
    const LoopWorking::Loop loop = converted(units, worked);
    const std::string place = fmt::format("{},{},{}", time, trial, ++number);
    for (const LoopWorking::Term& term : loop.terms) {
      text += fmt::format("{},{},{},{},{:.10g},{:.10g},{:.10g},,,{:.10g}\n", place,
                          term.link != no_index ? "link" : "outflow",
                          csv_text_cell(to_utf8(term_id(network, term), network.encoding)), term.reversed ? -1 : 1,
                          term.flow, term.head_loss, term.gradient, term.next_flow);
    }
    if (loop.fixed_rise != 0) text += fmt::format("{},fixed_heads,,,,{:.10g},,,,\n", place, loop.fixed_rise);
    text += fmt::format("{},sum,,,,{:.10g},{:.10g},{:.10g},{:.10g},\n", place, loop.imbalance, loop.gradient,
                        working.relaxation, loop.correction);
  }
  return text;
}

std::vector<std::string> loop_table_lines(const Network& network, Seconds time, int trial, const LoopWorking& working) {
  const Units units(network);
  const std::string flow_unit(unit_label(network, Field::flow));
  const std::string head_unit(unit_label(network, Field::head));
  const std::string relaxed = working.relaxation == 1 ? "" : fmt::format(", relaxation {:.4g}", working.relaxation);
  const auto heading = [](const auto&... cells) {
    return fmt::format("{:>4} {:16} {:>12} {:>12} {:>12} {:>12}", cells...);
  };
  std::vector<std::string> lines{fmt::format("Hardy Cross at {} hrs, trial {}{}:", clock_label(time), trial, relaxed),
                                 heading("Loop", "Link", "Flow Q", "Loss h", "dh/dQ", "Next Q"),
                                 heading("", "", flow_unit, head_unit, head_unit + "/" + flow_unit, flow_unit)};
  int number = 0;
  for (const LoopWorking::Loop& worked : working.loops) {
    const LoopWorking::Loop loop = converted(units, worked);
    std::string label = std::to_string(++number);
    for (const LoopWorking::Term& term : loop.terms) {
      const std::string name = fmt::format("{}{}{}", term.reversed ? '-' : '+', term.link != no_index ? "" : "node ",
                                           term_id(network, term));
      lines.push_back(fmt::format("{:>4} {:16} {:12.6g} {:12.6g} {:12.6g} {:12.6g}", std::exchange(label, ""), name,
                                  term.flow, term.head_loss, term.gradient, term.next_flow));
    }
    if (loop.fixed_rise != 0) lines.push_back(fmt::format("{:5}{:29} {:12.6g}", "", "Fixed heads", loop.fixed_rise));
    lines.push_back(fmt::format("{:5}{:29} {:12.6g} {:12.6g}", "", "Sum", loop.imbalance, loop.gradient));
    lines.push_back(fmt::format("{:5}{:16} {:12.6g}", "", "Correction", loop.correction));
  }
  return lines;
}

}  // namespace loopflow
