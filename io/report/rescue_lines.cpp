#include "io/report/rescue_lines.hpp"

#include <fmt/core.h>

#include "engine/model/units.hpp"
#include "io/labels/labels.hpp"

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

const char* remedy_text(Remedy remedy) {
  switch (remedy) {
    case Remedy::none: return "no valid state was found";
    case Remedy::not_wanted: return "--restart-pumps finds the state in which the pump runs";
    case Remedy::further_trials: return "rescued by further trials";
    case Remedy::damped_trials: return "rescued by damped trials";
    case Remedy::statuses_resolved: return "rescued by solving for all statuses at once";
    case Remedy::valve_opened: return "rescued by opening a valve that cannot hold its pressure";
    case Remedy::controls_frozen: return "rescued by ignoring pressure controls that undo each other";
    case Remedy::anchored: break;
  }
  return "its part of the network is given zero pressure there";
}

}  // namespace

std::vector<std::string> rescue_lines(const Network& network, Seconds time, const StepReport& step) {
  std::vector<std::string> lines;
  const auto add = [&](bool is_warning, std::string_view fault, std::string_view remedy) {
    lines.push_back(
        fmt::format("{}: At {} hrs {}; {}.", is_warning ? "WARNING" : "NOTE", clock_label(time), fault, remedy));
  };
  if (step.chattering_tank != no_index) {
    add(false, fmt::format("Tank {} was chattering at its limit", network.nodes[step.chattering_tank].id),
        "from now on float valves hold full and empty tanks");
  }
  if (const std::optional<Rescue>& rescue = step.solve.rescue) {
    add(rescue->remedy <= Remedy::not_wanted, fault_text(network, rescue->fault), remedy_text(rescue->remedy));
  }
  // The nodes that are cut off, if there are any, tell the same story better.
  if (step.solve.forced && step.disconnection.nodes.empty()) {
    add(true, fault_text(network, *step.solve.forced), "no valid state exists");
  }
  return lines;
}

}  // namespace loopflow
