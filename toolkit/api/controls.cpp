// Simple controls.

#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

Control& control_at(Project& project, int index) {
  return item_at(project.network.controls, index, errc::undefined_control);
}

/// A control watches a junction's pressure, but a tank's level.
double level_unit(const Project& project, const Node& node) {
  return node.type == NodeType::junction ? project.units.pressure : project.units.length;
}

void set_control_action(Control& control, LinkType type, double setting, const Units& units) {
  const bool is_switch = setting == EN_SET_OPEN || setting == EN_SET_CLOSED;
  if (!is_switch && is_valve(type) && type != LinkType::gpv) {
    control.status = LinkStatus::active;
    control.setting = setting / units.setting(type);
    return;
  }
  require(is_switch || (type == LinkType::gpv ? setting == 0 || setting == 1 : setting >= 0), errc::bad_number);
  control.status = setting > 0 ? LinkStatus::open : LinkStatus::closed;
  if (type == LinkType::pump) control.setting = is_switch ? number_of(setting > 0) : setting;
  if (type == LinkType::pipe && !is_switch) control.setting = setting;
}

Control make_control(const Project& project, int type, int link, double setting, int node, double level) {
  constexpr double latest_time = 1e15;  // s
  Control control{.link = project.link_at(link)};
  const LinkType link_type = project.network.links[control.link].type;
  require(link_type != LinkType::check_valve_pipe, errc::uncontrollable_link);
  control.trigger = enumerator(type, Trigger::clock_time);
  require_finite(errc::bad_number, setting, level);
  if (control.trigger == Trigger::below || control.trigger == Trigger::above) {
    control.node = project.node_at(node);
    const Node& watched = project.network.nodes[control.node];
    control.head = watched.elevation + level / level_unit(project, watched);
  } else {
    require(level >= 0 && level <= latest_time, errc::bad_number);
    control.time = static_cast<Seconds>(level);
  }
  set_control_action(control, link_type, setting, project.units);
  return control;
}

double control_setting(const Project& project, const Control& control) {
  if (control.setting == no_setting) return control.status == LinkStatus::open ? EN_SET_OPEN : EN_SET_CLOSED;
  if (control.link == no_index) return control.setting;
  return control.setting * project.units.setting(project.network.links[control.link].type);
}

double control_level(const Project& project, const Control& control) {
  if (control.node == no_index) return static_cast<double>(control.time);
  const Node& node = project.network.nodes[control.node];
  return (control.head - node.elevation) * level_unit(project, node);
}

}  // namespace

extern "C" {

int EN_addcontrol(EN_Project handle, int type, int link, double setting, int node, double level, int* out_index) {
  return answer(handle, out_index, [&](Project& project) {
    project.network.controls.push_back(make_control(project, type, link, setting, node, level));
    project.hydraulics.network_changed();
    return project.network.controls.size();
  });
}

int EN_deletecontrol(EN_Project handle, int index) {
  return with_project(handle, [&](Project& project) {
    erase_at(project.network.controls, index, errc::undefined_control);
    project.hydraulics.network_changed();
  });
}

int EN_getcontrol(EN_Project handle, int index, int* out_type, int* out_link, double* out_setting, int* out_node,
                  double* out_level) {
  clear_outputs(out_type, out_link, out_setting, out_node, out_level);
  return with_project(handle, [&](Project& project) {
    const Control& control = control_at(project, index);
    output(out_type) = static_cast<int>(control.trigger);
    output(out_link) = control.link + 1;
    output(out_setting) = control_setting(project, control);
    output(out_node) = project.index_of_node(control.node);
    output(out_level) = control_level(project, control);
  });
}

int EN_setcontrol(EN_Project handle, int index, int type, int link, double setting, int node, double level) {
  return with_project(handle, [&](Project& project) {
    Control& control = control_at(project, index);
    const Control before = control;
    if (link == 0) {
      control.link = no_index;
      control.enabled = false;
    } else {
      control = make_control(project, type, link, setting, node, level);
    }
    if (control.link != before.link || control.node != before.node) project.hydraulics.network_changed();
  });
}

int EN_getcontrolenabled(EN_Project handle, int index, int* out_enabled) {
  return answer(handle, out_enabled, [&](Project& project) { return control_at(project, index).enabled; });
}

int EN_setcontrolenabled(EN_Project handle, int index, int enabled) {
  return with_project(handle, [&](Project& project) {
    const bool wanted = flag_of(enabled, errc::bad_number);
    Control& control = control_at(project, index);
    control.enabled = wanted && control.link != no_index;
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
