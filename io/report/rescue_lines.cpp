#include "io/report/rescue_lines.hpp"

#include <fmt/core.h>

#include <array>

#include "engine/model/units.hpp"
#include "io/labels/labels.hpp"
#include "io/report/finding_lines.hpp"

namespace loopflow {
namespace {

std::string fault_text(const Network& network, const StateFault& fault) {
  const Units units(network);
  const std::string link = fault.link == no_index ? "" : typed_link_name(network, fault.link);
  switch (fault.kind) {
    case Flaw::unsettled: return "the flows did not settle";
    case Flaw::cycling_status: return link + " kept switching";
    case Flaw::singular_step: return "a trial had no solution";
    case Flaw::head_error:
      return fmt::format("{} was left with a head loss error of {:.2f} {}", link, fault.size * units.length,
                         unit_label(network, Field::head));
    case Flaw::idle_pump: return link + " was stuck near zero flow";
    case Flaw::sealed_pump: return link + " and a pressure valve kept each other closed";
    case Flaw::backflow: return link + " ran backwards";
    case Flaw::blocking_valve: return link + " broke continuity";
    case Flaw::overridden_valve: return link + " was open against its setting";
    case Flaw::forced_link:
      return fmt::format("{} would have to pass {:.4g} {} more than it can", link, fault.size * units.flow,
                         unit_label(network, Field::flow));
    case Flaw::negative_lift: return link + " passed so little that its lift had the wrong sign";
    case Flaw::misread_trickle: return link + " could not settle at a full or empty tank";
    case Flaw::island: break;
  }
  return fmt::format("no link joins Node {} to a tank or reservoir", network.nodes[fault.node].id);
}

std::string_view fault_key(Flaw kind) {
  constexpr std::array keys{"unsettled",   "cycling_status", "singular_step",  "head_error",       "idle_pump",
                            "sealed_pump", "pump_backflow",  "blocking_valve", "overridden_valve", "forced_link",
                            "island",      "negative_lift",  "pump_at_tank"};
  static_assert(keys.size() == static_cast<std::size_t>(Flaw::misread_trickle) + 1);
  return keys[static_cast<std::size_t>(kind)];
}

std::string remedy_text(Remedy remedy, bool is_valid) {
  const auto by = [&](std::string_view means) {
    return is_valid ? fmt::format("rescued by {}", means) : fmt::format("the state is still invalid after {}", means);
  };
  switch (remedy) {
    case Remedy::none: return "no valid state was found";
    case Remedy::not_wanted: return "--restart-pumps finds the state in which the pump runs";
    case Remedy::further_trials: return by("further trials");
    case Remedy::damped_trials: return by("damped trials");
    case Remedy::statuses_resolved: return by("solving for all statuses at once");
    case Remedy::valve_opened: return by("opening a valve that cannot hold its pressure");
    case Remedy::controls_frozen: return "the state ignores pressure controls that undo each other";
    case Remedy::anchored: break;
  }
  return "its part of the network is given zero pressure there";
}

std::string step_sentence(Seconds time, std::string_view fault, std::string_view remedy) {
  return fmt::format("At {} hrs {}; {}.", clock_label(time), fault, remedy);
}

std::string rescue_sentence(const Network& network, Seconds time, const StepReport& step, const Rescue& rescue) {
  const bool is_valid = !step.solve.forced && step.disconnection.nodes.empty() && step.solve.balanced;
  return step_sentence(time, fault_text(network, rescue.fault), remedy_text(rescue.remedy, is_valid));
}

}  // namespace

std::vector<std::string> rescue_lines(const Network& network, Seconds time, const StepReport& step) {
  std::vector<std::string> lines = correction_lines(network, step.findings);
  if (const std::optional<Rescue>& rescue = step.solve.rescue) {
    lines.push_back((step.solve.is_rescued() ? "NOTE: " : "WARNING: ") + rescue_sentence(network, time, step, *rescue));
  }
  // The nodes that are cut off, if there are any, tell the same story better.
  if (step.solve.forced && step.disconnection.nodes.empty()) {
    lines.push_back("WARNING: " +
                    step_sentence(time, fault_text(network, *step.solve.forced), "no valid state exists"));
  }
  return lines;
}

Departure rescue_departure(const Network& network, Seconds time, const StepReport& step) {
  const Rescue rescue = step.solve.rescue.value_or(Rescue{});
  const StateFault& fault = rescue.fault;
  Departure departure{
      .kind = std::string(fault_key(fault.kind)), .time = time, .text = rescue_sentence(network, time, step, rescue)};
  if (fault.link == no_index && fault.node == no_index) return departure;
  departure.element = fault.link == no_index ? network.nodes[fault.node].id : network.links[fault.link].id;
  departure.element_type = fault.link == no_index ? "node" : "link";
  return departure;
}

}  // namespace loopflow
