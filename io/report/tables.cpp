#include "io/report/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/model/error.hpp"
#include "engine/model/units.hpp"
#include "io/labels/labels.hpp"
#include "io/report/columns.hpp"
#include "io/report/sections.hpp"

namespace loopflow {
namespace {

/// The lines above a table's rows, repeated on each page that the table reaches.
class ColumnHeads {
 public:
  ColumnHeads(std::size_t rule_width, std::string names, std::string units)
      : rule_(rule_width, '-'), names_(std::move(names)), units_(std::move(units)) {}

  const std::string& rule() const { return rule_; }

  void write(Report& report, const std::string& title) const {
    report.make_room_for_table();
    for (const std::string* line : {&title, &rule_, &names_, &units_, &rule_}) report.write_line(*line);
  }

  void write_row(Report& report, const std::string& title, std::string_view row) const {
    if (report.page_is_full()) write(report, title + " (continued)");
    report.write_line(row);
  }

 private:
  std::string rule_;
  std::string names_;
  std::string units_;
};

/// The node table or the link table, for one period after another.
class ResultTable {
 public:
  ResultTable(const Network& network, bool of_nodes) : network_(network), units_(network), of_nodes_(of_nodes) {
    const Selection selection = of_nodes ? network.report.nodes : network.report.links;
    if (selection == Selection::none) return;
    for (int number = 0; number < field_count; ++number) {
      const auto field = static_cast<Field>(number);
      if (is_node_field(field) != of_nodes) continue;
      const FieldOptions& options = network.report.field(field);
      if (options.enabled && (field != Field::quality || network.quality.kind != QualityKind::none))
        shown_.push_back(field);
      // EPANET ignores a limit on length.
      if (field != Field::length && (std::isfinite(options.below) || std::isfinite(options.above)))
        limited_.push_back(field);
    }
    for (Index index = 0; index < (of_nodes ? network.node_count() : network.link_count()); ++index) {
      const bool listed = of_nodes ? network.nodes[index].reported : network.links[index].reported;
      if (selection == Selection::all || listed) elements_.push_back(index);
    }
  }

  void write(Report& report, const Period& period) {
    if (shown_.empty()) return;
    const ColumnHeads heading = make_heading();
    const std::string title = make_title(period.time);
    heading.write(report, title);
    for (const Index element : elements_) {
      if (within_limits(period, element)) heading.write_row(report, title, make_row(period, element));
    }
    report.write_line(" ");
  }

 private:
  static constexpr std::size_t id_width = 15;
  static constexpr std::size_t cell_width = 10;

  std::string_view kind() const { return of_nodes_ ? "Node" : "Link"; }

  std::string make_title(Seconds time) const {
    constexpr std::array statistics{"", "AVERAGE", "MINIMUM", "MAXIMUM", "DIFFERENTIAL"};
    if (network_.report.statistic != Statistic::series) {
      return fmt::format("{} {} Results:", statistics[static_cast<std::size_t>(network_.report.statistic)], kind());
    }
    if (network_.times.duration == 0) return fmt::format("{} Results:", kind());
    return fmt::format("{} Results at {} hrs:", kind(), clock_label(time));
  }

  ColumnHeads make_heading() const {
    std::string names(id_width, ' ');
    std::string units;
    append_left(units, kind(), id_width);
    for (const Field field : shown_) {
      const bool is_quality = field == Field::quality;
      append_right(names, is_quality ? quality_heading(network_) : std::string(field_label(field)), cell_width);
      append_right(units, is_quality ? quality_subheading(network_) : unit_label(network_, field), cell_width);
    }
    return {id_width + cell_width * shown_.size() + 1, names, units};
  }

  double value(const Period& period, Field field, Index element) const {
    switch (field) {
      case Field::elevation: return network_.nodes[element].elevation * units_.length;
      case Field::length: return network_.links[element].length * units_.length;
      case Field::diameter: return network_.links[element].diameter * units_.diameter;
      default: return period[field][element];
    }
  }

  bool within_limits(const Period& period, Index element) const {
    return std::none_of(limited_.begin(), limited_.end(), [&](Field field) {
      const double found = value(period, field, element);
      return found > network_.report.field(field).below || found < network_.report.field(field).above;
    });
  }

  void append_cell(Field field, double number) {
    constexpr double largest_plain = 1e6;
    constexpr int most_decimals = 20;
    if (field == Field::status) {
      append_right(row_, plain_status_label(static_cast<LinkStatus>(static_cast<int>(number))), cell_width);
    } else if (std::abs(number) > largest_plain) {
      row_ += fmt::format("{:>{}.2e}", number, cell_width);
    } else {
      append_fixed(row_, number, cell_width, std::clamp(network_.report.field(field).precision, 0, most_decimals));
    }
  }

  std::string_view make_row(const Period& period, Index element) {
    row_.clear();
    append_left(row_, of_nodes_ ? network_.nodes[element].id : network_.links[element].id, id_width);
    for (const Field field : shown_) append_cell(field, value(period, field, element));
    if (of_nodes_ && !network_.is_junction(element)) {
      row_.append("  ").append(node_type_label(network_.nodes[element].type));
    } else if (!of_nodes_ && !is_pipe(network_.links[element].type)) {
      row_.append("  ").append(link_type_label(network_.links[element].type));
    }
    return row_;
  }

  const Network& network_;
  Units units_;
  bool of_nodes_;
  std::vector<Field> shown_;
  std::vector<Field> limited_;
  std::vector<Index> elements_;
  std::string row_;
};

void write_energy_totals(Report& report, const EnergyUse& energy) {
  const double rate = report.network().energy.demand_charge;
  const double charge = energy.peak_kilowatts * rate;
  double cost = 0;
  for (const PumpEnergy& pump : energy.pumps) cost += pump.cost_per_day;
  // EPANET's report, though not its binary file, applies the rate twice. Scripts get its figure, and people a note.
  const double printed_charge = charge * rate;
  report.write_line(fmt::format("{:38} Demand Charge: {:9.2f}", "", printed_charge));
  report.write_line(fmt::format("{:38} Total Cost:    {:9.2f}", "", cost + printed_charge));
  if (printed_charge == charge) return;
  report.write_line(" ");
  report.write_line("NOTE: As in EPANET, the charge above applies the rate per kW twice.");
  report.write_line(fmt::format("      Applied once, it is {:.2f} and the total is {:.2f}.", charge, cost + charge));
}

}  // namespace

bool wants_result_tables(const Network& network) {
  return network.report.nodes != Selection::none || network.report.links != Selection::none;
}

void write_energy_table(Report& report, const EnergyUse& energy) {
  constexpr std::size_t rule_width = 64;
  constexpr std::size_t pump_width = 8;
  const Network& network = report.network();
  if (!network.report.energy || energy.pumps.empty()) return;
  const std::string title = "Energy Usage:";
  const ColumnHeads heading(rule_width, "           Usage   Avg.     Kw-hr      Avg.      Peak      Cost",
                            fmt::format("Pump      Factor Effic.     {:>5}        Kw        Kw      /day",
                                        is_metric(network.hydraulics.flow_unit) ? "/m3" : "/Mgal"));
  report.write_line(" ");
  heading.write(report, title);
  for (const PumpEnergy& pump : energy.pumps) {
    if (pump.link >= network.link_count()) continue;  // deleted since the run
    std::string row;
    append_left(row, network.links[pump.link].id, pump_width);
    row += fmt::format("  {:6.2f} {:6.2f} {:9.2f} {:9.2f} {:9.2f} {:9.2f}", pump.usage, pump.efficiency, pump.intensity,
                       pump.mean_kilowatts, pump.peak_kilowatts, pump.cost_per_day);
    heading.write_row(report, title, row);
  }
  report.write_line(heading.rule());
  write_energy_totals(report, energy);
  report.write_line(" ");
}

void write_result_tables(Report& report, const ResultsFile& results) {
  const Network& network = report.network();
  if (!wants_result_tables(network) || !report.is_live()) return;
  if (results.node_count() != network.node_count() || results.link_count() != network.link_count()) {
    throw Error(results_role.read_error, "the network has changed since the results were saved");
  }
  ResultTable nodes(network, true);
  ResultTable links(network, false);
  Period period(network.node_count(), network.link_count());
  for (int index = 0; index < results.period_count(); ++index) {
    results.read_period(index, period);
    nodes.write(report, period);
    links.write(report, period);
  }
}

void write_separate_report(File& file, const Network& network, const std::string& input_path,
                           const ResultsFile& results) {
  Report report(network, &file);
  report.write_banner();
  write_summary(report, input_path);
  write_energy_table(report, results.energy());
  write_result_tables(report, results);
  report.flush();
}

}  // namespace loopflow
