#include "io/report/status_log.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <iterator>
#include <utility>

#include "engine/model/units.hpp"
#include "io/labels/labels.hpp"
#include "io/report/failure_text.hpp"
#include "io/report/finding_lines.hpp"
#include "io/report/rescue_lines.hpp"
#include "io/report/sections.hpp"

namespace loopflow {
namespace {

/// Where the text of an event starts, after its time.
constexpr std::string_view event_indent = "            ";

std::string warning_line(const Network& network, const std::string& clock, const Warning& warning) {
  switch (warning.kind) {
    case WarningKind::unbalanced:
      return fmt::format("WARNING: System unbalanced at {} hrs.{}", clock,
                         network.hydraulics.extra_trials < 0 ? " EXECUTION HALTED." : "");
    case WarningKind::unstable:
      return fmt::format("WARNING: Maximum trials exceeded at {} hrs. System may be unstable.", clock);
    case WarningKind::disconnected: return fmt::format("WARNING: System disconnected at {} hrs.", clock);
    case WarningKind::negative_pressure: return fmt::format("WARNING: Negative pressures at {} hrs.", clock);
    case WarningKind::pump:
    case WarningKind::valve: break;
  }
  return fmt::format("WARNING: {} {} at {} hrs.", typed_link_name(network, warning.link), status_label(warning.status),
                     clock);
}

void add_disconnection(const Network& network, const std::string& clock, const Disconnection& disconnection,
                       std::vector<std::string>& lines) {
  constexpr std::size_t most_named = 10;
  const std::vector<Index>& nodes = disconnection.nodes;
  for (std::size_t i = 0; i < std::min(nodes.size(), most_named); ++i) {
    lines.push_back(fmt::format("WARNING: Node {} disconnected at {} hrs", network.nodes[nodes[i]].id, clock));
  }
  if (nodes.size() > most_named) {
    lines.push_back(
        fmt::format("WARNING: {} additional nodes disconnected at {} hrs", nodes.size() - most_named, clock));
  }
  if (disconnection.blamed_link != no_index) {
    lines.push_back("WARNING: System disconnected because of Link " + network.links[disconnection.blamed_link].id);
  }
  // EPANET names one link, however many are to blame.
  const std::vector<Index>& links = disconnection.blocking_links;
  if (links.size() < 2) return;
  std::string line = "NOTE: These nodes are cut off by links";
  for (std::size_t i = 0; i < std::min(links.size(), most_named); ++i) line += " " + network.links[links[i]].id;
  if (links.size() > most_named) line += fmt::format(" and {} more", links.size() - most_named);
  lines.push_back(line);
}

}  // namespace

std::vector<std::string> warning_lines(const Network& network, Seconds time, const StepReport& step) {
  std::vector<std::string> lines;
  if (step.warnings.empty() && step.disconnection.nodes.empty()) return rescue_lines(network, time, step);
  const std::string clock = clock_label(time);
  for (const Warning& warning : step.warnings) lines.push_back(warning_line(network, clock, warning));
  add_disconnection(network, clock, step.disconnection, lines);
  for (std::string& line : rescue_lines(network, time, step)) lines.push_back(std::move(line));
  return lines;
}

std::vector<std::string> trouble_lines(const Network& network, Seconds time, const StepReport& step) {
  std::vector<std::string> lines = warning_lines(network, time, step);
  std::erase_if(lines, [](const std::string& line) { return line.starts_with("NOTE: "); });
  if (!step.solve.failure) return lines;
  for (std::string& line : failure_lines(network, *step.solve.failure)) lines.push_back(std::move(line));
  return lines;
}

void write_findings(Report& report, std::span<const Finding> findings) {
  if (findings.empty() || !report.network().report.messages) return;
  for (const std::string& line : correction_lines(report.network(), findings)) report.write_line(line);
  for (const KeptHabit& habit : kept_habits(report.network(), findings)) report.write_line(habit.text);
  report.write_line(" ");
}

void StatusLog::write_event(Seconds time, std::string_view text) {
  report_->write_line(fmt::format(FMT_COMPILE("{:>10}: {}"), clock_label(time), text));
}

void StatusLog::on_start(const HydraulicState& state) {
  constexpr std::size_t rule_width = 71;
  kept_.clear();
  logged_status_ = state.status;
  logged_storage_.assign(state.volume.size(), Storage::unknown);
  if (!logs(StatusLevel::normal)) return;
  report_->make_room_for_table();
  report_->write_line("Hydraulic Status:");
  report_->write_line(std::string(rule_width, '-'));
}

void StatusLog::on_control(Seconds time, Index control) {
  if (!logs(StatusLevel::normal)) return;
  const Control& fired = network_->controls[control];
  std::string cause = "timer";
  if (fired.trigger == Trigger::below || fired.trigger == Trigger::above) {
    const Node& node = network_->nodes[fired.node];
    cause = fmt::format("{} {}", node_type_label(node.type), node.id);
  }
  write_event(time, fmt::format("{} changed by {} control", typed_link_name(*network_, fired.link), cause));
}

void StatusLog::on_rule(Seconds time, Index rule, Index link) {
  if (!logs(StatusLevel::normal)) return;
  write_event(time, fmt::format("{} changed by rule {}", typed_link_name(*network_, link), network_->rules[rule].id));
}

void StatusLog::on_solve_begin(Seconds time) {
  if (logs(StatusLevel::full)) write_event(time, "Balancing the network:\n");
}

void StatusLog::on_trial(const TrialEvent& trial) {
  if (!logs(StatusLevel::full)) return;
  report_->write_line(fmt::format(FMT_COMPILE("{}Trial {:2}: relative flow change = {:.6f}"), event_indent, trial.trial,
                                  trial.relative_flow_change));
}

void StatusLog::on_imbalance(const Imbalance& imbalance) {
  if (!logs(StatusLevel::full)) return;
  const Units units(*network_);
  const auto write = [&](std::string_view what, double value, std::string_view kind, std::string_view id,
                         std::string_view end) {
    report_->write_line(
        fmt::format(FMT_COMPILE("                      maximum  {} = {:.4f} for {} {}{}"), what, value, kind, id, end));
  };
  const double flow_change = imbalance.flow_change * units.flow;
  if (imbalance.flow_link != no_index) {
    write("flow change", flow_change, "Link", network_->links[imbalance.flow_link].id, "");
  } else if (imbalance.flow_node != no_index) {
    write("flow change", flow_change, "Node", network_->nodes[imbalance.flow_node].id, "");
  }
  if (imbalance.head_link != no_index) {
    write("head error ", imbalance.head_error * units.length, "Link", network_->links[imbalance.head_link].id, "\n");
  }
}

void StatusLog::on_switch(const SwitchEvent& change) {
  if (!logs(StatusLevel::full)) return;
  const std::string name = typed_link_name(*network_, change.link);
  const std::string_view before = plain_status_label(change.before);
  const std::string_view after = plain_status_label(change.after);
  if (change.before == change.after) {
    const double setting = change.setting * Units(*network_).setting(network_->links[change.link].type);
    report_->write_line(fmt::format("{}{} setting changed to {:.2f}", event_indent, name, setting));
  } else if (before != after) {
    report_->write_line(fmt::format("{}{} switched from {} to {}", event_indent, name, before, after));
  }
}

void StatusLog::on_ill_conditioned_valve(Seconds time, Index link) {
  if (logs(StatusLevel::full)) write_event(time, "Valve " + network_->links[link].id + " caused ill-conditioning");
}

void StatusLog::on_step(const HydraulicState& state, const StepReport& step) {
  if (!report_->is_live()) return;
  std::copy_if(step.findings.begin(), step.findings.end(), std::back_inserter(kept_),
               [](const Finding& one) { return !one.corrected; });
  const Index undetermined = step.solve.undetermined_node;
  const bool solved = undetermined == no_index;
  const bool messages = network_->report.messages;
  if (!solved && messages)
    write_event(state.time, "System ill-conditioned at node " + network_->nodes[undetermined].id);
  if (!solved || logs(StatusLevel::normal)) {
    if (solved) write_outcome(state.time, step);
    write_storage_changes(state);
    write_link_changes(state);
    report_->write_line(" ");
  }
  if (!messages) return;
  std::vector<std::string> warnings = warning_lines(*network_, state.time, step);
  if (step.solve.failure) {
    for (const std::string& line : failure_lines(*network_, *step.solve.failure)) warnings.push_back("NOTE: " + line);
  }
  for (const std::string& line : warnings) report_->write_line(line);
  if (solved && !warnings.empty()) report_->write_line(" ");
  if (!solved) write_findings(*report_, std::exchange(kept_, {}));
}

void StatusLog::write_outcome(Seconds time, const StepReport& step) {
  const SolveOutcome& solve = step.solve;
  if (solve.balanced) {
    write_event(time, fmt::format("Balanced after {} trials", solve.trials));
  } else {
    write_event(time, fmt::format("Unbalanced after {} trials (flow change = {:.6f})", solve.trials,
                                  solve.relative_flow_change));
  }
  if (network_->hydraulics.demand_model != DemandModel::pressure_driven || step.deficient_nodes == 0) return;
  report_->write_line(fmt::format("{}{} {} reduced by a total of {:.2f}%", event_indent, step.deficient_nodes,
                                  step.deficient_nodes == 1 ? "node had its demand" : "nodes had demands",
                                  step.demand_reduction));
}

StatusLog::Storage StatusLog::storage_state(const HydraulicState& state, Index node) const {
  constexpr double idle_flow = 0.001;    // ft3/s
  constexpr double brim_margin = 0.001;  // ft
  if (std::abs(state.outflow[node]) < idle_flow) return Storage::closed;
  if (state.outflow[node] < 0) return Storage::emptying;
  const Boxed<Tank>& tank = network_->nodes[node].tank;
  return tank && std::abs(state.head[node] - tank->max_head) < brim_margin ? Storage::overflowing : Storage::filling;
}

void StatusLog::write_storage_changes(const HydraulicState& state) {
  constexpr std::array words{"", "closed", "filling", "emptying", "overflowing"};
  logged_storage_.resize(state.volume.size());
  for (Index index = network_->junction_count; index < network_->node_count(); ++index) {
    const Storage now = storage_state(state, index);
    if (std::exchange(logged_storage_[index - network_->junction_count], now) == now) continue;
    const Node& node = network_->nodes[index];
    std::string text =
        fmt::format("{} {} is {}", node_type_label(node.type), node.id, words[static_cast<std::size_t>(now)]);
    if (node.tank) {
      text += fmt::format(" at {:.2f} {}", (state.head[index] - node.elevation) * Units(*network_).length,
                          unit_label(*network_, Field::head));
    }
    write_event(state.time, text);
  }
}

void StatusLog::write_link_changes(const HydraulicState& state) {
  if (logged_status_.size() != state.status.size()) logged_status_ = state.status;
  if (state.status.empty() || std::memcmp(logged_status_.data(), state.status.data(), logged_status_.size()) == 0)
    return;
  for (Index link = 0; link < network_->link_count(); ++link) {
    const LinkStatus now = state.status[link];
    const LinkStatus before = std::exchange(logged_status_[link], now);
    if (before == now) continue;
    const std::string change = state.time == 0 ? "" : fmt::format("changed from {} to ", status_label(before));
    write_event(state.time, fmt::format("{} {}{}", typed_link_name(*network_, link), change, status_label(now)));
  }
}

void StatusLog::on_finish(const FlowBalance& balance) {
  write_findings(*report_, std::exchange(kept_, {}));
  if (logs(StatusLevel::normal)) write_flow_balance(*report_, balance);
}

}  // namespace loopflow
