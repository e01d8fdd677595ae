#include "io/convergence/trial_table.hpp"

#include <fmt/core.h>

#include <utility>

#include "engine/convergence/order.hpp"
#include "engine/model/units.hpp"
#include "io/export/csv.hpp"
#include "io/labels/labels.hpp"
#include "io/labels/method_names.hpp"
#include "io/text.hpp"

namespace loopflow {

TrialTable::TrialTable(const Network& network, Method method) : network_(&network), method_(method) {
  const Units units(network);
  residual_unit_ = units.length;
  step_unit_ = units.flow;
  if (balances_nodes(method_)) std::swap(residual_unit_, step_unit_);
}

void TrialTable::add_trial(const TrialEvent& trial) {
  TrialEvent& logged = rows_.emplace_back(Row{trial}).trial;
  logged.residual_norm *= residual_unit_;
  logged.step_norm *= step_unit_;
}

void TrialTable::add_switch(Index link) {
  if (!rows_.empty()) rows_.back().switched.push_back(link);
}

std::string TrialTable::worst_of(const Row& row) const {
  if (row.trial.worst_link != no_index) return network_->links[row.trial.worst_link].id;
  return row.trial.worst_node == no_index ? "" : "node " + network_->nodes[row.trial.worst_node].id;
}

std::string TrialTable::csv_rows(Seconds time) const {
  std::string text;
  for (const Row& row : rows_) {
    const TrialEvent& trial = row.trial;
    text += fmt::format("{},{},{:.10g},{:.10g},{:.10g},{},{}\n", time, trial.trial, trial.residual_norm,
                        trial.step_norm, trial.relative_flow_change,
                        csv_text_cell(to_utf8(worst_of(row), network_->encoding)), row.switched.size());
  }
  return text;
}

void TrialTable::write_to(Report& report, Seconds time) const {
  const bool by_nodes = balances_nodes(method_);
  const auto heading = [&](std::string_view name, bool is_flow) {
    return fmt::format("{} {}", name, unit_label(*network_, is_flow ? Field::flow : Field::head));
  };
  report.make_room_for_table();
  report.write_line(fmt::format("Iterations at {} hrs ({}):", clock_label(time), method_name(method_)));
  report.write_line(fmt::format("{:>6} {:>13} {:>13} {:>13}  {:15} Status changes", "Trial", heading("|F|", by_nodes),
                                heading("|dx|", !by_nodes), "Flow change", by_nodes ? "Worst node" : "Worst loop"));
  for (const Row& row : rows_) {
    const TrialEvent& trial = row.trial;
    std::string line = fmt::format("{:6} {:13.4e} {:13.4e} {:13.4e}  {:15}", trial.trial, trial.residual_norm,
                                   trial.step_norm, trial.relative_flow_change, worst_of(row));
    for (const Index link : row.switched) line += " " + network_->links[link].id;
    report.write_line(line.erase(line.find_last_not_of(' ') + 1));
  }
  report.write_line(convergence_line());
  report.write_line("");
}

// A switch changes the equations, so only the trials after the last one count.
std::string TrialTable::convergence_line() const {
  std::vector<double> steps;
  for (const Row& row : rows_) {
    steps.push_back(row.trial.step_norm);
    if (!row.switched.empty()) steps.clear();
  }
  const std::optional<MeasuredConvergence> measured = measure_convergence(steps);
  if (!measured) return "Measured convergence: too few trials for an order or a rate";
  const std::string order = measured->order ? fmt::format("order {:.2f}", *measured->order) : "no order";
  return fmt::format("Measured convergence: {}, rate {:.5g}", order, measured->rate);
}

}  // namespace loopflow
