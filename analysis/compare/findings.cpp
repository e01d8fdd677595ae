#include "analysis/compare/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/model/geometry.hpp"
#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// Sentences of one kind, of which a reader needs only the first few.
class FindingGroup {
 public:
  explicit FindingGroup(std::vector<std::string>& findings) : findings_(&findings) {}

  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    constexpr int most_shown = 5;
    if (++count_ <= most_shown) {
      findings_->push_back(fmt::format(format, std::forward<Arguments>(arguments)...));
      return;
    }
    if (count_ == most_shown + 1) findings_->emplace_back();
    findings_->back() = fmt::format("... and {} more of this kind.", count_ - most_shown);
  }

 private:
  std::vector<std::string>* findings_;
  int count_ = 0;
};

bool is_near(double a, double b, double absolute, double relative) {
  return a == b || (std::isnan(a) && std::isnan(b)) || std::abs(a - b) <= absolute + relative * std::abs(a);
}

/// Sets one run's account of the network against the reference's.
class NetworkAudit {
 public:
  NetworkAudit(const Network& reference, std::string reference_name, const AlignedResults& run, std::string name,
               std::vector<std::string>& findings)
      : reference_(&reference),
        own_(&run.contents().network),
        run_(&run),
        reference_name_(std::move(reference_name)),
        name_(std::move(name)),
        findings_(&findings) {}

  void audit() const {
    const bool same_units = check_units();
    check_membership("Node", reference_->nodes, own_->nodes, &AlignedResults::own_node, run_->contents().node_count);
    check_membership("Link", reference_->links, own_->links, &AlignedResults::own_link, run_->contents().link_count);
    if (!run_->contents().is_binary) return;
    check_quality();
    check_connections();
    // With other units every dimension differs, which would tell nothing more.
    if (same_units) check_dimensions();
  }

 private:
  void note(FindingGroup& group, std::string_view subject, std::string_view in_reference,
            std::string_view in_run) const {
    group.add("{}: {} in {}, {} in {}.", subject, in_reference, reference_name_, in_run, name_);
  }

  bool check_units() const {
    const StatedUnits& stated = run_->contents().units;
    const HydraulicOptions& options = reference_->hydraulics;
    Network other;
    other.hydraulics.flow_unit = stated.flow.value_or(options.flow_unit);
    other.hydraulics.pressure_unit = stated.pressure.value_or(options.pressure_unit);
    FindingGroup group(*findings_);
    for (const Field field : {Field::flow, Field::pressure}) {
      const std::string wanted = quantity_unit(*reference_, field);
      const std::string found = quantity_unit(other, field);
      if (wanted != found) note(group, fmt::format("The {} units differ", quantity_key(field)), wanted, found);
    }
    return is_metric(other.hydraulics.flow_unit) == is_metric(options.flow_unit);
  }

  template <class Element>
  void check_membership(std::string_view kind, const std::vector<Element>& wanted, const std::vector<Element>& own,
                        Index (AlignedResults::*own_index)(Index) const, std::optional<Index> stated_count) const {
    FindingGroup group(*findings_);
    const bool lists_all = run_->contents().is_binary;
    const auto wanted_count = static_cast<Index>(wanted.size());
    if (!lists_all && stated_count && stated_count != wanted_count) {
      note(group, fmt::format("{}s", kind), std::to_string(wanted_count), std::to_string(*stated_count));
    }
    std::vector<bool> matched(own.size());
    for (Index i = 0; i < wanted_count; ++i) {
      const Index found = (run_->*own_index)(i);
      if (found != no_index) matched[found] = true;
      if (found == no_index && lists_all)
        group.add("{} {} is missing from {}.", kind, to_utf8(wanted[i].id, reference_->encoding), name_);
    }
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (!matched[i]) group.add("{} {} is only in {}.", kind, to_utf8(own[i].id, own_->encoding), name_);
    }
  }

  void check_quality() const {
    constexpr std::array kinds{"none", "a chemical", "age", "a trace"};
    // Before version 2.3, a steady state is marked as having no quality, whatever its model asks for.
    const bool is_steady =
        own_->report.statistic == Statistic::series && run_->contents().times == std::vector<Seconds>{0};
    if (is_steady || own_->quality.kind == reference_->quality.kind) return;
    FindingGroup group(*findings_);
    note(group, "Water quality", kinds[static_cast<int>(reference_->quality.kind)],
         kinds[static_cast<int>(own_->quality.kind)]);
  }

  void check_connections() const {
    const auto describe = [](const Network& network, const Link& link) {
      return fmt::format("a {} from {} to {}", type_key(link.type),
                         to_utf8(network.nodes[link.from].id, network.encoding),
                         to_utf8(network.nodes[link.to].id, network.encoding));
    };
    FindingGroup group(*findings_);
    for (Index i = 0; i < reference_->link_count(); ++i) {
      if (run_->own_link(i) == no_index) continue;
      const Link& link = reference_->links[i];
      const Link& twin = own_->links[run_->own_link(i)];
      if (link.type != twin.type || run_->own_node(link.from) != twin.from || run_->own_node(link.to) != twin.to) {
        note(group, "Link " + to_utf8(link.id, reference_->encoding), describe(*reference_, link),
             describe(*own_, twin));
      }
    }
  }

  void check_dimensions() const {
    const Units units(*reference_);
    FindingGroup group(*findings_);
    const auto check = [&](Field field, std::string_view kind, const std::string& id, double wanted, double found,
                           double unit) {
      constexpr double absolute = 1e-4;
      constexpr double relative = 1e-5;
      if (is_near(wanted * unit, found * unit, absolute, relative)) return;
      note(group, fmt::format("{} of {} {}", quantity_name(field), kind, to_utf8(id, reference_->encoding)),
           fmt::format("{:g}", wanted * unit), fmt::format("{:g}", found * unit));
    };
    for (Index i = 0; i < reference_->node_count(); ++i) {
      if (run_->own_node(i) == no_index) continue;
      const Node& node = reference_->nodes[i];
      const Node& twin = own_->nodes[run_->own_node(i)];
      check(Field::elevation, "node", node.id, node.elevation, twin.elevation, units.length);
      if (!node.tank || !twin.tank || node.tank->volume_curve != no_index) continue;
      const auto diameter = [](const Node& tank) { return std::sqrt(tank.tank->area / circle_area(1)); };
      check(Field::diameter, "tank", node.id, diameter(node), diameter(twin), units.length);
    }
    for (Index i = 0; i < reference_->link_count(); ++i) {
      const Link& link = reference_->links[i];
      if (run_->own_link(i) == no_index || link.type == LinkType::pump) continue;
      const Link& twin = own_->links[run_->own_link(i)];
      if (is_pipe(link.type)) check(Field::length, "link", link.id, link.length, twin.length, units.length);
      check(Field::diameter, "link", link.id, link.diameter, twin.diameter, units.diameter);
    }
  }

  const Network* reference_;
  const Network* own_;
  const AlignedResults* run_;
  std::string reference_name_;
  std::string name_;
  std::vector<std::string>* findings_;
};

/// A pipe's "setting" is its roughness.
void note_roughness(const ComparisonInput& input, const QuantityDifferences& settings,
                    std::vector<std::string>& findings) {
  const Network& network = input.reference();
  const double unit = Units(network).roughness;
  FindingGroup group(findings);
  for (const ValuePair& pair : settings.worst) {
    const Link& link = network.links[pair.element];
    if (!pair.beyond_tolerance || !is_pipe(link.type)) continue;
    group.add("Roughness of pipe {}: {:g} in {}, {:g} in {}.", to_utf8(link.id, network.encoding), pair.first * unit,
              input.runs[0].name, pair.second * unit, input.runs[1].name);
  }
}

/// A run that takes its hydraulics from a file leaves every figure at zero, though its pumps run.
bool lacks_energy(const Contender& run) {
  const ResultContents& contents = run.results->contents();
  const auto is_zero = [](const PumpEnergy& pump) { return pump.usage == 0 && pump.efficiency == 0; };
  if (!std::ranges::all_of(contents.energy, is_zero)) return false;
  Period period(contents.network.node_count(), contents.network.link_count());
  for (std::size_t index = 0; index < contents.times.size(); ++index) {
    run.results->read(index, period);
    const auto is_running = [&period](const PumpEnergy& pump) { return period[Field::flow][pump.link] > 0; };
    if (std::ranges::any_of(contents.energy, is_running)) return true;
  }
  return false;
}

std::string describe_periods(const Contender& run) {
  const std::vector<Seconds>& times = run.results->contents().times;
  return fmt::format("{} from {} to {} in {}", times.size(), clock_label(times.front()), clock_label(times.back()),
                     run.name);
}

}  // namespace

std::vector<std::string> list_findings(const ComparisonInput& input, const std::array<AlignedResults, 2>& runs,
                                       const std::vector<QuantityDifferences>& quantities) {
  std::vector<std::string> findings;
  const std::string reference_name = input.model != nullptr ? "the model" : input.runs[input.complete_run()].name;
  for (const std::size_t run : {0, 1}) {
    NetworkAudit(input.reference(), reference_name, runs[run], input.runs[run].name, findings).audit();
  }
  for (const QuantityDifferences& quantity : quantities) {
    if (quantity.field == Field::setting) note_roughness(input, quantity, findings);
  }
  if (runs[0].contents().times != runs[1].contents().times) {
    findings.push_back(
        fmt::format("The periods differ: {}, {}.", describe_periods(input.runs[0]), describe_periods(input.runs[1])));
  }
  return findings;
}

std::vector<std::string> list_energy_findings(const ComparisonInput& input) {
  constexpr double absolute = 0.01;
  constexpr std::array<std::pair<const char*, double PumpEnergy::*>, 5> figures{
      {{"Usage (%)", &PumpEnergy::usage},
       {"Efficiency (%)", &PumpEnergy::efficiency},
       {"Mean power (kW)", &PumpEnergy::mean_kilowatts},
       {"Peak power (kW)", &PumpEnergy::peak_kilowatts},
       {"Cost per day", &PumpEnergy::cost_per_day}}};
  const ResultContents& first = input.runs[0].results->contents();
  const ResultContents& second = input.runs[1].results->contents();
  if (first.times != second.times) return {};
  std::vector<std::string> findings;
  FindingGroup group(findings);
  for (const PumpEnergy& pump : first.energy) {
    const std::string& id = first.network.links[pump.link].id;
    const Index link = second.network.find_link(id);
    const auto twin = std::find_if(second.energy.begin(), second.energy.end(),
                                   [link](const PumpEnergy& one) { return one.link == link; });
    if (twin == second.energy.end()) continue;
    for (const auto& [label, figure] : figures) {
      if (is_near(pump.*figure, (*twin).*figure, absolute, input.tolerances.relative)) continue;
      group.add("{} of pump {}: {:g} in {}, {:g} in {}.", label, to_utf8(id, first.network.encoding), pump.*figure,
                input.runs[0].name, (*twin).*figure, input.runs[1].name);
      break;
    }
  }
  if (!findings.empty() && std::ranges::any_of(input.runs, lacks_energy)) return {};
  return findings;
}

}  // namespace loopflow
