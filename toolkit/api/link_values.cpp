// The numbered properties of links.

#include "engine/laws/outflow.hpp"
#include "engine/laws/pump.hpp"
#include "engine/model/editing/references.hpp"
#include "engine/model/geometry.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/element_values.hpp"
#include "toolkit/api/guard.hpp"
#include "toolkit/api/property.hpp"

namespace loopflow::toolkit {
namespace {

struct LinkRef {
  Project& project;
  Index position;

  Link* operator->() const { return &link(); }
  Link& link() const { return project.network.links[position]; }
  const Network& network() const { return project.network; }
  const Units& units() const { return project.units; }
  bool is_pipe() const { return loopflow::is_pipe(link().type); }
  bool is_pump() const { return link().type == LinkType::pump; }

  LinkStatus status() const { return project.state().status[position]; }
  double flow() const { return project.state().reported_flow(position); }
  LinkPower power() const { return link_power(network(), project.state(), position); }

  /// The toolkit index of a pump's pattern or curve.
  double pump_index(Index Pump::*member) const { return is_pump() ? 1 + *link().pump.*member : 0; }
  double curve_index(LinkType type) const { return link().type == type ? 1 + link().curve : 0; }
};

using LinkTable = PropertyTable<LinkRef, EN_VALVE_TYPE + 1>;

void require_link_value(bool condition) { require(condition, errc::bad_link_value); }

void set_dimension(LinkRef link, double Link::*member, double value) {
  link.link().*member = value;
  link.project.hydraulics.link_changed(link.position);
  link.project.quality.network_changed();
}

void set_length(LinkRef link, double length) {
  if (!link.is_pipe()) return;
  require_link_value(length > 0);
  const double feet = length / link.units().length;
  const bool leaks = link->leak_area > 0 || link->leak_expansion > 0;
  if (leaks && feet != link->length) link.project.hydraulics.network_changed();
  set_dimension(link, &Link::length, feet);
}

void set_roughness(LinkRef link, double roughness) {
  if (!link.is_pipe()) return;
  require_link_value(roughness > 0);
  set_dimension(link, &Link::roughness, roughness / link.units().roughness);
}

void set_reaction(LinkRef link, double Link::*member, double per_day) {
  if (!link.is_pipe()) return;
  link.link().*member = per_day / seconds_per_day;
  link.project.quality.network_changed();
}

void set_leak(LinkRef link, double Link::*member, double value) {
  require_link_value(value >= 0);
  link.link().*member = value * link.units().length;
  link.project.hydraulics.network_changed();
}

double status_number(LinkRef link, LinkStatus status) {
  constexpr int follows_setting = 2;
  if (is_closed(status)) return EN_CLOSED;
  return is_valve(link->type) && status != LinkStatus::open ? follows_setting : int{EN_OPEN};
}

bool opens(LinkRef link, double status) {
  require(link->type != LinkType::check_valve_pipe, errc::uncontrollable_link);
  return flag_of(rounded(status), errc::bad_link_value);
}

double setting_number(LinkRef link, double setting) {
  if (link.is_pipe()) return link->roughness * link.units().roughness;
  if (link->type == LinkType::gpv) return link.curve_index(LinkType::gpv);
  return setting == no_setting ? 0 : setting * link.units().setting(link->type);
}

/// A pipe's setting is its roughness. EPANET passes over one that is not positive.
void set_pipe_setting(LinkRef link, double roughness) {
  if (roughness > 0) set_roughness(link, roughness);
}

/// For a pump or a valve.
double engine_setting(LinkRef link, double setting) {
  require(link->type != LinkType::gpv, errc::uncontrollable_link);
  require_link_value(!link.is_pump() || setting >= 0);
  return setting / link.units().setting(link->type);
}

void set_initial_setting(LinkRef link, double setting) {
  if (link.is_pipe()) return set_pipe_setting(link, setting);
  link->initial_setting = engine_setting(link, setting);
  if (is_valve(link->type)) link->initial_status = LinkStatus::active;
  link.project.hydraulics.link_changed(link.position);
}

/// From a pump's `power` to the hp or kW that it delivers; see HydraulicOptions::inflate_metric_power.
double delivered_power_unit(LinkRef link) {
  return link.network().hydraulics.inflates_power() ? 1 : link.units().power;
}

void set_pump_power(LinkRef link, double power) {
  if (!link.is_pump()) return;
  require_link_value(power > 0);
  link->pump->power = power / delivered_power_unit(link);
  link->pump->head_curve = no_index;
  link.project.hydraulics.link_changed(link.position);
}

void set_head_curve(LinkRef link, int index) {
  if (!link.is_pump()) return;
  link->pump->head_curve = optional_position(link.network().curves, index, errc::undefined_curve);
  link->pump->power = 0;
  if (index > 0) link.project.network.curves[index - 1].type = CurveType::pump;
  link.project.hydraulics.validity_changed();
}

/// EPANET answers a pump's unknown efficiency curve, too, with the code for a pattern.
template <class Item>
void set_pump_index(LinkRef link, Index Pump::*member, const std::vector<Item>& items, double index) {
  if (!link.is_pump()) return;
  *link->pump.*member = optional_position(items, rounded(index), errc::undefined_pattern);
}

void set_valve_curve(LinkRef link, LinkType type, double index) {
  if (link->type != type) return;
  link->curve = optional_position(link.network().curves, rounded(index), errc::undefined_curve);
  link.project.hydraulics.validity_changed();
}

void set_valve_type(LinkRef link, double value) {
  link.project.require_closed_solvers();
  require(is_valve(link->type), errc::not_a_valve);
  const LinkType type = enumerator(rounded(value), LinkType::pcv, errc::bad_option_value);
  require(is_valve(type), errc::bad_option_value);
  if (type == link->type) return;
  link.project.editor.change_valve_type(link.position, type);
  link.project.structure_changed();
}

double pump_state(LinkRef link) {
  if (!link.is_pump() || is_closed(link.status())) return number_of(link.status());
  if (link.flow() < 0) return EN_PUMP_XHEAD;
  const std::optional<PumpLaw> law = fit_pump(link.network(), *link->pump);
  const bool off_curve = law && link.flow() > link.project.state().setting[link.position] * law->max_flow;
  return off_curve ? double{EN_PUMP_XFLOW} : number_of(link.status());
}

double link_head_loss(LinkRef link) {
  if (is_closed(link.status())) return 0;
  const std::vector<double>& head = link.project.state().head;
  const double loss = (head[link->from] - head[link->to]) * link.units().length;
  return link.is_pump() ? loss : std::abs(loss);
}

double link_quality(LinkRef link) {
  const QualitySimulation* quality = link.project.quality.simulation();
  if (quality == nullptr || !quality->enabled()) return 0;
  if (link.project.quality.is_open()) return quality->link_quality(link.position) * link.units().quality;
  // EPANET forgets the water in its links when the solver closes.
  return (quality->node_quality(link->from) + quality->node_quality(link->to)) / 2 * link.units().quality;
}

constexpr void add_link_dimensions(LinkTable& table) {
  table[EN_DIAMETER] = {[](LinkRef link) { return link.is_pump() ? 0 : link->diameter * link.units().diameter; },
                        [](LinkRef link, double value) {
                          if (link.is_pump()) return;
                          require_link_value(value > 0);
                          set_dimension(link, &Link::diameter, value / link.units().diameter);
                        }};
  table[EN_LENGTH] = {[](LinkRef link) { return link->length * link.units().length; }, set_length};
  table[EN_ROUGHNESS] = {[](LinkRef link) { return link.is_pipe() ? link->roughness * link.units().roughness : 0; },
                         set_roughness};
  table[EN_MINORLOSS] = {[](LinkRef link) { return link->minor_loss; },
                         [](LinkRef link, double value) {
                           if (link.is_pump()) return;
                           require_link_value(value >= 0);
                           set_dimension(link, &Link::minor_loss, value);
                         }};
}

constexpr void add_pipe_walls(LinkTable& table) {
  table[EN_KBULK] = {[](LinkRef link) { return link->bulk_coefficient * seconds_per_day; },
                     [](LinkRef link, double value) { set_reaction(link, &Link::bulk_coefficient, value); }};
  table[EN_KWALL] = {[](LinkRef link) { return link->wall_coefficient * seconds_per_day; },
                     [](LinkRef link, double value) { set_reaction(link, &Link::wall_coefficient, value); }};
  table[EN_LEAK_AREA] = {[](LinkRef link) { return link->leak_area / link.units().length; },
                         [](LinkRef link, double value) { set_leak(link, &Link::leak_area, value); }};
  table[EN_LEAK_EXPAN] = {[](LinkRef link) { return link->leak_expansion / link.units().length; },
                          [](LinkRef link, double value) { set_leak(link, &Link::leak_expansion, value); }};
}

constexpr void add_link_operation(LinkTable& table) {
  table[EN_INITSTATUS] = {[](LinkRef link) { return status_number(link, link->initial_status); },
                          [](LinkRef link, double value) {
                            link->initial_status = opens(link, value) ? LinkStatus::open : LinkStatus::closed;
                            link.project.hydraulics.link_changed(link.position);
                          }};
  table[EN_STATUS] = {
      [](LinkRef link) { return status_number(link, link.status()); },
      [](LinkRef link, double value) { link.project.hydraulics.set_link_open(link.position, opens(link, value)); }};
  table[EN_INITSETTING] = {[](LinkRef link) { return setting_number(link, link->initial_setting); },
                           set_initial_setting};
  table[EN_SETTING] = {[](LinkRef link) { return setting_number(link, link.project.state().setting[link.position]); },
                       [](LinkRef link, double value) {
                         if (link.is_pipe()) return set_pipe_setting(link, value);
                         link.project.hydraulics.set_link_setting(link.position, engine_setting(link, value));
                       }};
  table[EN_LINK_INCONTROL] = {
      [](LinkRef link) { return number_of(is_controlled(link.network(), RuleObject::link, link.position)); }};
}

constexpr void add_pump_inputs(LinkTable& table) {
  table[EN_PUMP_POWER] = {[](LinkRef link) {
                            const bool rated = link.is_pump() && link->pump->head_curve == no_index;
                            return rated ? link->pump->power * delivered_power_unit(link) : 0;
                          },
                          set_pump_power};
  table[EN_PUMP_HCURVE] = {[](LinkRef link) { return link.pump_index(&Pump::head_curve); },
                           [](LinkRef link, double value) { set_head_curve(link, rounded(value)); }};
  table[EN_LINKPATTERN] = {
      [](LinkRef link) { return link.pump_index(&Pump::speed_pattern); },
      [](LinkRef link, double value) { set_pump_index(link, &Pump::speed_pattern, link.network().patterns, value); }};
  table[EN_PUMP_ECURVE] = {
      [](LinkRef link) { return link.pump_index(&Pump::efficiency_curve); },
      [](LinkRef link, double value) { set_pump_index(link, &Pump::efficiency_curve, link.network().curves, value); }};
  table[EN_PUMP_EPAT] = {
      [](LinkRef link) { return link.pump_index(&Pump::price_pattern); },
      [](LinkRef link, double value) { set_pump_index(link, &Pump::price_pattern, link.network().patterns, value); }};
  table[EN_PUMP_ECOST] = {[](LinkRef link) { return link.is_pump() ? link->pump->price : 0; },
                          [](LinkRef link, double value) {
                            if (!link.is_pump()) return;
                            require_link_value(value >= 0);
                            link->pump->price = value;
                          }};
}

constexpr void add_valve_inputs(LinkTable& table) {
  table[EN_GPV_CURVE] = {[](LinkRef link) { return link.curve_index(LinkType::gpv); },
                         [](LinkRef link, double value) { set_valve_curve(link, LinkType::gpv, value); }};
  table[EN_PCV_CURVE] = {[](LinkRef link) { return link.curve_index(LinkType::pcv); },
                         [](LinkRef link, double value) { set_valve_curve(link, LinkType::pcv, value); }};
  table[EN_VALVE_TYPE] = {[](LinkRef link) { return is_valve(link->type) ? number_of(link->type) : 0; },
                          set_valve_type};
}

constexpr void add_link_results(LinkTable& table) {
  table[EN_FLOW] = {[](LinkRef link) { return link.flow() * link.units().flow; }};
  table[EN_VELOCITY] = {[](LinkRef link) {
    return link.is_pump() ? 0 : std::abs(link.flow()) / circle_area(link->diameter) * link.units().length;
  }};
  table[EN_HEADLOSS] = {link_head_loss};
  table[EN_ENERGY] = {[](LinkRef link) { return link.power().kilowatts; }};
  table[EN_PUMP_EFFIC] = {[](LinkRef link) { return link.power().efficiency; }};
  table[EN_PUMP_STATE] = {pump_state};
  table[EN_LINK_LEAKAGE] = {[](LinkRef link) {
    const Network& network = link.project.sorted_network();
    return pipe_leakage(network, link.project.state(), link.position) * link.units().flow;
  }};
  table[EN_LINKQUAL] = {link_quality};
}

constexpr LinkTable link_properties = [] {
  LinkTable table;
  add_link_dimensions(table);
  add_pipe_walls(table);
  add_link_operation(table);
  add_pump_inputs(table);
  add_valve_inputs(table);
  add_link_results(table);
  return table;
}();

}  // namespace

double link_value(Project& project, Index link, int property) {
  return link_properties.getter(property)({project, link});
}

void set_link_value(Project& project, Index link, int property, double value) {
  const auto set = link_properties.setter(property);
  require_finite(errc::bad_link_value, value);
  set({project, link}, value);
}

extern "C" {

int EN_getlinkvalue(EN_Project handle, int index, int property, double* out_value) {
  return answer(handle, out_value, [&](Project& project) {
    const LinkRef link{project, project.link_at(index)};
    return link_properties.getter(property)(link);
  });
}

int EN_getlinkvalues(EN_Project handle, int property, double* out_values) {
  return with_project(handle, [&](Project& project) {
    const auto get = link_properties.getter(property);
    double* values = &output(out_values);
    for (Index link = 0; link < project.network.link_count(); ++link) values[link] = get({project, link});
  });
}

int EN_setlinkvalue(EN_Project handle, int index, int property, double value) {
  return with_project(handle,
                      [&](Project& project) { set_link_value(project, project.link_at(index), property, value); });
}

int EN_setpipedata(EN_Project handle, int index, double length, double diameter, double roughness, double minor_loss) {
  return with_project(handle, [&](Project& project) {
    const LinkRef link{project, project.link_at(index)};
    if (!link.is_pipe()) return;
    require_finite(errc::bad_link_value, length, diameter, roughness, minor_loss);
    require_link_value(length > 0 && diameter > 0 && roughness > 0 && minor_loss >= 0);
    link->diameter = diameter / project.units.diameter;
    link->minor_loss = minor_loss;
    set_length(link, length);
    set_roughness(link, roughness);
  });
}

int EN_setheadcurveindex(EN_Project handle, int link, int curve) {
  return with_project(handle, [&](Project& project) { set_head_curve({project, project.link_at(link)}, curve); });
}

}  // extern "C"
}  // namespace loopflow::toolkit
