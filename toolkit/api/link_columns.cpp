// The columns of links and of their vertices.

#include "io/inp/text/conventions.hpp"
#include "loopflow.h"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/columns.hpp"
#include "toolkit/api/element_values.hpp"

namespace loopflow::toolkit {
namespace {

constexpr unsigned at_pipes = bits_of(LinkType::check_valve_pipe, LinkType::pipe);
constexpr unsigned at_pumps = bits_of(LinkType::pump);
constexpr unsigned at_all_links = ~0U;
constexpr unsigned where_set = ~(at_pipes | bits_of(LinkType::gpv));

Link& link_in(Project& project, Row row) { return project.network.links[row.element]; }

double get_link_property(Project& project, Row row, int code) { return link_value(project, row.element, code); }
void set_link_property(Project& project, Row row, int code, double value) {
  set_link_value(project, row.element, code, value);
}

double get_connection(Project& project, Row row, int code) {
  const Link& link = link_in(project, row);
  if (code == LF_TYPE) return number_of(link.type);
  return project.index_of_node(code == LF_FROM_NODE ? link.from : link.to);
}

void set_first_status(Project& project, Row row, int code, double status) {
  constexpr int follows_setting = 2;
  Link& link = link_in(project, row);
  if (status == follows_setting && is_valve(link.type)) {
    link.initial_status = LinkStatus::active;
    return project.hydraulics.link_changed(row.element);
  }
  if (link.pump && rounded(status) == EN_OPEN && link.initial_setting <= 0) link.initial_setting = 1;
  set_link_property(project, row, code, status);
}

void set_first_setting(Project& project, Row row, int code, double setting) {
  Link& link = link_in(project, row);
  LinkStatus status = link.initial_status;
  // A pump without speed is closed.
  if (link.pump && (setting == 0 || link.initial_setting == 0))
    status = setting == 0 ? LinkStatus::closed : LinkStatus::open;
  set_link_property(project, row, code, setting);
  link.initial_status = status;
  project.hydraulics.link_changed(row.element);
}

double get_rated_power(Project& project, Row row, int code) {
  return link_in(project, row).pump->head_curve == no_index ? get_link_property(project, row, code) : NAN;
}

void set_rated_power(Project& project, Row row, int code, double power) {
  if (link_in(project, row).pump->head_curve != no_index) project.hydraulics.validity_changed();
  set_link_property(project, row, code, power);
}

void set_link_curve(Project& project, Row row, int code, double curve) {
  set_link_property(project, row, code, curve);
  if (rounded(curve) == 0) return;
  project.network.curves[rounded(curve) - 1].type = code == EN_PUMP_ECURVE ? CurveType::efficiency
                                                    : code == EN_GPV_CURVE ? CurveType::head_loss
                                                                           : CurveType::valve;
}

double get_global_reaction(Project& project, Row row, int code) {
  const Network& network = project.network;
  return seconds_per_day * (code == LF_GLOBAL_BULK
                                ? network.quality.bulk_coefficient
                                : inp::default_wall_coefficient(network, project.units, link_in(project, row)));
}

double get_vertex(Project& project, Row row, int code) {
  const Point& vertex = link_in(project, row).vertices[row.part];
  return code == LF_OWNER ? row.element + 1 : code == LF_X ? vertex.x : vertex.y;
}

void set_vertex(Project& project, Row row, int code, double value) {
  Point& vertex = link_in(project, row).vertices[row.part];
  (code == LF_X ? vertex.x : vertex.y) = value;
}

}  // namespace

Column link_column(int code) {
  switch (code) {
    case LF_TYPE:
    case LF_FROM_NODE:
    case LF_TO_NODE: return {code, at_all_links, get_connection};
    case EN_DIAMETER: return {code, ~at_pumps, get_link_property, set_link_property, is_above_zero};
    case EN_MINORLOSS: return {code, ~at_pumps, get_link_property, set_link_property, is_not_negative};
    case EN_LENGTH:
    case EN_ROUGHNESS: return {code, at_pipes, get_link_property, set_link_property, is_above_zero};
    case EN_KBULK:
    case EN_KWALL:
    case EN_LEAK_AREA:
    case EN_LEAK_EXPAN: return {code, at_pipes, get_link_property, set_link_property, is_not_negative};
    case LF_GLOBAL_BULK:
    case LF_GLOBAL_WALL: return {code, at_pipes, get_global_reaction};
    case EN_INITSTATUS: return {code, at_all_links, get_link_property, set_first_status};
    case EN_INITSETTING: return {code, where_set, get_link_property, set_first_setting};
    case EN_SETTING: return {code, where_set, get_link_property, set_link_property};
    case EN_PUMP_POWER: return {code, at_pumps, get_rated_power, set_rated_power};
    case EN_LINKPATTERN:
    case EN_PUMP_HCURVE:
    case EN_PUMP_ECOST:
    case EN_PUMP_EPAT: return {code, at_pumps, get_link_property, set_link_property};
    case EN_PUMP_ECURVE: return {code, at_pumps, get_link_property, set_link_curve};
    case EN_GPV_CURVE: return {code, bits_of(LinkType::gpv), get_link_property, set_link_curve};
    case EN_PCV_CURVE: return {code, bits_of(LinkType::pcv), get_link_property, set_link_curve};
    case EN_VALVE_TYPE: return {code, ~(at_pipes | at_pumps), get_link_property};
    default: return {enumerator(code, EN_VALVE_TYPE), at_all_links, get_link_property, set_link_property};
  }
}

Column vertex_column(int code) {
  require(code == LF_OWNER || code == LF_X || code == LF_Y, errc::bad_parameter);
  return {code, at_all_links, get_vertex, code == LF_OWNER ? nullptr : set_vertex, is_any_number};
}

}  // namespace loopflow::toolkit
