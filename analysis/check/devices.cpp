#include <algorithm>
#include <functional>
#include <map>

#include "analysis/check/findings.hpp"
#include "analysis/check/zones.hpp"
#include "engine/laws/pump.hpp"

namespace loopflow::check {
namespace {

bool governs_flow(LinkType type) { return type == LinkType::prv || type == LinkType::psv || type == LinkType::fcv; }

std::string_view valve_name(LinkType type) {
  return type == LinkType::prv ? "PRV" : type == LinkType::psv ? "PSV" : "FCV";
}

/// The zones that some links divide a network into, and how many of those links lead into each.
class Districts {
 public:
  Districts(const Network& network, const std::vector<Capability>& capabilities,
            const std::function<bool(Index)>& divides)
      : zones_(network, [&](Index link) { return capabilities[link].opens && !divides(link); }),
        inlets_(zones_.all().size()) {
    for (Index i = 0; i < network.link_count(); ++i) {
      if (!capabilities[i].opens || !divides(i)) continue;
      ++inlets_[zones_.index_of(network.links[i].to)];
    }
  }

  const Zone& of(Index node) const { return zones_.of(node); }
  int inlets(Index node) const { return inlets_[zones_.index_of(node)]; }
  bool are_apart(const Link& link) const { return zones_.index_of(link.from) != zones_.index_of(link.to); }

  /// Whether nothing but its own reservoirs and tanks can raise the head at a node.
  bool is_gravity_fed(Index node) const {
    return of(node).has_fixed_head() && !of(node).has_inflow && inlets(node) == 0;
  }

 private:
  Zones zones_;
  std::vector<int> inlets_;
};

Districts pump_districts(const Network& network, const std::vector<Capability>& capabilities) {
  return {network, capabilities, [&](Index link) { return network.links[link].type == LinkType::pump; }};
}

void check_valve_feed(const Network& network, const Districts& districts, Index index, Findings& findings) {
  const Link& valve = network.links[index];
  const Zone& downstream = districts.of(valve.to);
  if (!districts.are_apart(valve)) return;
  if (!districts.of(valve.from).has_source && districts.inlets(valve.from) == 0) {
    return findings.warn(at_link(index),
                         "{} '{}' has no source on its upstream side; are its nodes the wrong way round?",
                         valve_name(valve.type), valve.id);
  }
  if (downstream.has_source || districts.inlets(valve.to) > 1 || downstream.demand == 0 ||
      network.hydraulics.demand_model == DemandModel::pressure_driven) {
    return;
  }
  if (valve.type == LinkType::psv) {
    findings.warn(at_link(index),
                  "PSV '{}' is the only feed of a demand of {}, so it cannot throttle to hold its pressure", valve.id,
                  findings.flow_text(downstream.demand));
  } else if (valve.type == LinkType::fcv && valve.initial_setting < downstream.demand) {
    findings.warn(at_link(index), "FCV '{}' is set to {} but is the only feed of a base demand of {}", valve.id,
                  findings.flow_text(valve.initial_setting), findings.flow_text(downstream.demand));
  }
}

void check_valve_setting(const Network& network, const Districts& districts, Index index, Findings& findings) {
  const Link& valve = network.links[index];
  if (valve.type == LinkType::fcv || !districts.is_gravity_fed(valve.from)) return;
  const bool reduces = valve.type == LinkType::prv;
  const double head = network.nodes[reduces ? valve.to : valve.from].elevation + valve.initial_setting;
  const double available = districts.of(valve.from).highest_head;
  if (head <= available) return;
  findings.warn(at_link(index),
                "{} '{}' is set to a head of {}, above the {} of the highest source, so it can never {}",
                valve_name(valve.type), valve.id, findings.length_text(head), findings.length_text(available),
                reduces ? "regulate" : "open");
}

void check_bypasses(const Network& network, const std::vector<Capability>& capabilities,
                    const std::vector<Index>& valves, Findings& findings) {
  const auto ends = [](const Link& link) {
    return std::pair(std::min(link.from, link.to), std::max(link.from, link.to));
  };
  std::map<std::pair<Index, Index>, Index> valve_between;
  for (const Index valve : valves) valve_between.emplace(ends(network.links[valve]), valve);
  for (Index i = 0; i < network.link_count(); ++i) {
    const Link& pipe = network.links[i];
    if (pipe.type != LinkType::pipe || !capabilities[i].opens || capabilities[i].is_controlled) continue;
    const auto found = valve_between.find(ends(pipe));
    if (found == valve_between.end()) continue;
    const Link& valve = network.links[found->second];
    findings.warn(at_link(found->second), "{} '{}' is bypassed by pipe '{}', which is always open",
                  valve_name(valve.type), valve.id, pipe.id);
  }
}

void check_pump_curves(const Network& network, const Link& link, Findings& findings) {
  const Pump& pump = *link.pump;
  const auto is_negative = [](double value) { return value < 0; };
  if (pump.head_curve != no_index) {
    const Curve& curve = network.curves[pump.head_curve];
    if (std::any_of(curve.x.begin(), curve.x.end(), is_negative) ||
        std::any_of(curve.y.begin(), curve.y.end(), is_negative)) {
      findings.warn(at_curve(pump.head_curve), "curve '{}' gives pump '{}' a negative flow or head", curve.id, link.id);
    }
  }
  if (pump.efficiency_curve == no_index || network.curves[pump.efficiency_curve].y.empty()) return;
  const Curve& curve = network.curves[pump.efficiency_curve];
  const double best = *std::max_element(curve.y.begin(), curve.y.end());
  if (best > 100 || best <= 1) {
    findings.warn(at_curve(pump.efficiency_curve),
                  "curve '{}' gives pump '{}' a best efficiency of {:g}; it is in percent", curve.id, link.id, best);
  }
}

void check_pump_lift(const Network& network, const Districts& districts, Index index, Findings& findings) {
  const Link& link = network.links[index];
  const std::optional<PumpLaw> law = fit_pump(network, *link.pump);
  const Zone& delivery = districts.of(link.to);
  if (!law || !districts.are_apart(link) || !districts.is_gravity_fed(link.from) || !delivery.has_fixed_head()) return;
  const double lift = delivery.lowest_head - districts.of(link.from).highest_head;
  const double shutoff = law->shutoff_head * link.initial_setting * link.initial_setting;
  if (shutoff >= lift) return;
  findings.warn(at_link(index),
                "pump '{}' has a shutoff head of {}, but the lowest storage beyond it is {} above its source", link.id,
                findings.length_text(shutoff), findings.length_text(lift));
}

}  // namespace

void check_valves(const Network& network, Findings& findings) {
  const std::vector<Capability> capabilities = find_capabilities(network);
  const auto regulates = [&](Index link) {
    return governs_flow(network.links[link].type) && capabilities[link].keeps_setting;
  };
  const Districts between_valves(network, capabilities, regulates);
  const Districts between_pumps = pump_districts(network, capabilities);
  std::vector<Index> valves;
  for (Index i = 0; i < network.link_count(); ++i) {
    if (!regulates(i)) continue;
    valves.push_back(i);
    check_valve_feed(network, between_valves, i, findings);
    check_valve_setting(network, between_pumps, i, findings);
  }
  check_bypasses(network, capabilities, valves, findings);
}

void check_pumps(const Network& network, Findings& findings) {
  const std::vector<Capability> capabilities = find_capabilities(network);
  const Districts districts = pump_districts(network, capabilities);
  for (Index i = 0; i < network.link_count(); ++i) {
    if (!network.links[i].pump) continue;
    check_pump_curves(network, network.links[i], findings);
    if (capabilities[i].opens && !capabilities[i].is_controlled) check_pump_lift(network, districts, i, findings);
  }
}

}  // namespace loopflow::check
