#include "io/report/sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/model/units.hpp"
#include "io/binary/format.hpp"
#include "io/error_text.hpp"
#include "io/labels/labels.hpp"

namespace loopflow {
namespace {

constexpr std::string_view balance_border = "================================";

class SummaryWriter {
 public:
  explicit SummaryWriter(Report& report) : report_(report), network_(report.network()), units_(network_) {}

  void write(const std::string& input_path) {
    constexpr std::size_t title_width = 70;
    for (const std::string_view line : network_.title) {
      if (!line.empty()) report_.write_line(line.substr(0, title_width));
    }
    report_.write_line(" ");
    entry("Input Data File ", input_path);
    write_counts();
    write_hydraulic_options();
    write_quality_options();
    entry("Specific Gravity ", network_.hydraulics.specific_gravity);
    entry("Relative Kinematic Viscosity ", network_.hydraulics.viscosity / water_viscosity);
    entry("Relative Chemical Diffusivity ", network_.quality.diffusivity / chlorine_diffusivity);
    entry("Demand Multiplier ", network_.hydraulics.demand_multiplier);
    time_entry("Total Duration ", network_.times.duration);
    report_.write_line("    Reporting Criteria:");
    write_criteria(network_.report.nodes, "Nodes", {Field::demand, Field::head, Field::pressure, Field::quality});
    write_criteria(network_.report.links, "Links", {Field::diameter, Field::flow, Field::velocity, Field::head_loss});
    report_.write_line(" ");
  }

 private:
  void entry(std::string_view label, std::string_view value) {
    report_.write_line(fmt::format("    {:.<35} {}", label, value));
  }
  void entry(std::string_view label, int value) { entry(label, std::to_string(value)); }
  void entry(std::string_view label, double value, int decimals = 2, std::string_view unit = {}) {
    entry(label, fmt::format("{:.{}f}{}{}", value, decimals, unit.empty() ? "" : " ", unit));
  }

  void time_entry(std::string_view label, Seconds time) {
    const bool in_minutes = network_.times.hydraulic_step < seconds_per_hour / 2;
    const double per_second = in_minutes ? 1.0 / 60 : 1.0 / seconds_per_hour;
    entry(label, static_cast<double>(time) * per_second, 2, in_minutes ? "min" : "hrs");
  }

  void write_counts() {
    const auto tanks =
        static_cast<Index>(std::count_if(network_.nodes.begin() + network_.junction_count, network_.nodes.end(),
                                         [](const Node& node) { return node.type == NodeType::tank; }));
    const DeviceCounts devices(network_);
    entry("Number of Junctions", network_.junction_count);
    entry("Number of Reservoirs", network_.node_count() - network_.junction_count - tanks);
    entry("Number of Tanks ", tanks);
    entry("Number of Pipes ", network_.link_count() - devices.pumps - devices.valves);
    entry("Number of Pumps ", devices.pumps);
    entry("Number of Valves ", devices.valves);
  }

  void write_hydraulic_options() {
    constexpr int fine = 6;
    constexpr std::array formulas{"Hazen-Williams", "Darcy-Weisbach", "Chezy-Manning"};
    const HydraulicOptions& options = network_.hydraulics;
    entry("Headloss Formula ", formulas[static_cast<std::size_t>(options.formula)]);
    entry("Nodal Demand Model ", options.demand_model == DemandModel::demand_driven ? "DDA" : "PDA");
    time_entry("Hydraulic Timestep ", network_.times.hydraulic_step);
    entry("Hydraulic Accuracy ", options.accuracy, fine);
    if (options.head_error_limit > 0) {
      entry("Headloss Error Limit ", options.head_error_limit * units_.length, fine, unit_label(network_, Field::head));
    }
    if (options.flow_change_limit > 0) {
      entry("Flow Change Limit ", options.flow_change_limit * units_.flow, fine, unit_label(network_, Field::flow));
    }
    entry("Status Check Frequency ", options.check_frequency);
    entry("Maximum Trials Checked ", options.max_check);
    entry("Damping Limit Threshold ", options.damp_limit, fine);
    entry("Maximum Trials ", options.max_trials);
  }

  void write_quality_options() {
    const QualityOptions& quality = network_.quality;
    if (quality.kind == QualityKind::none || network_.times.duration == 0) {
      entry("Quality Analysis ", "None");
      return;
    }
    if (quality.kind == QualityKind::trace) {
      entry("Quality Analysis ", "Trace From Node " + quality_subheading(network_));
    } else {
      entry("Quality Analysis ", quality.kind == QualityKind::age ? "Age" : quality.name);
    }
    entry("Water Quality Time Step ", static_cast<double>(network_.times.quality_step) / 60, 2, "min");
    entry("Water Quality Tolerance ", quality.tolerance * units_.quality, 2, unit_label(network_, Field::quality));
  }

  void write_criteria(Selection selection, std::string_view elements, std::initializer_list<Field> fields) {
    constexpr std::array selections{"No", "All", "Selected"};
    report_.write_line(fmt::format("       {} {}", selections[static_cast<std::size_t>(selection)], elements));
    for (const Field field : fields) {
      const auto write_limit = [&](std::string_view side, double limit) {
        if (!std::isfinite(limit)) return;
        report_.write_line(
            fmt::format("       with {} {} {:.2f} {}", field_label(field), side, limit, unit_label(network_, field)));
      };
      write_limit("below", network_.report.field(field).below);
      write_limit("above", network_.report.field(field).above);
    }
  }

  Report& report_;
  const Network& network_;
  Units units_;
};

std::string_view mass_unit_suffix(const QualityOptions& quality) {
  if (quality.kind == QualityKind::age) return " (hrs)";
  const auto starts_with = [&](std::string_view first_letter) {
    return quality.unit.find_first_of(first_letter) == 0 && quality.unit.find_first_of("gG") == 1;
  };
  if (quality.kind == QualityKind::trace || starts_with("mM")) return " (mg)";
  return starts_with("uU") ? " (ug)" : "";
}

}  // namespace

void write_summary(Report& report, const std::string& input_path) {
  if (report.network().report.summary && report.is_live()) SummaryWriter(report).write(input_path);
}

void write_diagnostics(Report& report, std::span<const Diagnostic> diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    for (const std::string& line : report_lines(diagnostic)) report.write_line(line);
  }
}

void write_analysis_begun(Report& report) { report.write_line("Analysis begun " + date_label() + "\n"); }

void write_analysis_ended(Report& report) { report.write_line("Analysis ended " + date_label() + "\n"); }

void write_flow_balance(Report& report, const FlowBalance& balance) {
  const double unit = flow_factor(report.network().hydraulics.flow_unit);
  const auto entry = [&](std::string_view label, double value) {
    report.write_line(fmt::format("{:<19}{:12.3f}", label, value));
  };
  report.write_line(fmt::format("Hydraulic Flow Balance ({})", unit_label(report.network(), Field::flow)));
  report.write_line(balance_border);
  entry("Total Inflow:", balance.inflow * unit);
  entry("Consumer Demand:", balance.consumer_demand * unit);
  entry("Demand Deficit:", balance.demand_deficit * unit);
  entry("Emitter Flow:", balance.emitter_flow * unit);
  entry("Leakage Flow:", balance.leakage_flow * unit);
  if (balance.overflow > 0) entry("Tank Overflow:", balance.overflow * unit);
  entry("Total Outflow:", balance.outflow * unit);
  entry("Storage Flow:", balance.storage_flow * unit);
  entry("Flow Ratio:", balance.ratio);
  report.write_line(fmt::format("{}\n", balance_border));
}

void write_mass_balance(Report& report, const MassBalance& balance) {
  const Network& network = report.network();
  if (network.quality.kind == QualityKind::none || network.report.status == StatusLevel::none) return;
  const auto entry = [&](std::string_view label, double mass) {
    report.write_line(fmt::format("{:<19}{:12.5e}", label, mass));
  };
  report.write_line(fmt::format("Water Quality Mass Balance{}", mass_unit_suffix(network.quality)));
  report.write_line(balance_border);
  entry("Initial Mass:", balance.initial);
  entry("Mass Inflow:", balance.inflow);
  entry("Mass Outflow:", balance.outflow);
  entry("Mass Reacted:", balance.reacted);
  entry("Final Mass:", balance.stored);
  report.write_line(fmt::format("{:<20}{:.5f}", "Mass Ratio:", balance.ratio()));
  report.write_line(fmt::format("{:<20}{}", "Total Segments:", balance.segments));
  report.write_line(fmt::format("{}\n", balance_border));
}

void write_error(Report& report, int code, const std::string& detail) {
  if (!report.network().report.messages) return;
  report.write_line(error_message(code));
  if (!detail.empty()) report.write_line("  " + detail);
}

}  // namespace loopflow
