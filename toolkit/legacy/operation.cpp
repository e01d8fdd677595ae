// The older interface to patterns, curves, controls and rules.

#include "epanet2.h"
#include "toolkit/api/shared_project.hpp"
#include "toolkit/legacy/narrowed.hpp"

namespace loopflow::toolkit {
extern "C" {

// Patterns

int ENaddpattern(const char* id) { return EN_addpattern(shared_project(), id); }

int ENdeletepattern(int index) { return EN_deletepattern(shared_project(), index); }

int ENgetpatternindex(const char* id, int* out_index) { return EN_getpatternindex(shared_project(), id, out_index); }

int ENgetpatternid(int index, char* out_id) { return EN_getpatternid(shared_project(), index, out_id); }

int ENsetpatternid(int index, const char* id) { return EN_setpatternid(shared_project(), index, id); }

int ENgetpatternlen(int index, int* out_length) { return EN_getpatternlen(shared_project(), index, out_length); }

int ENgetpatternvalue(int index, int period, float* out_factor) {
  return EN_getpatternvalue(shared_project(), index, period, Narrowed(out_factor));
}

int ENsetpatternvalue(int index, int period, float factor) {
  return EN_setpatternvalue(shared_project(), index, period, factor);
}

int ENgetaveragepatternvalue(int index, float* out_mean) {
  return EN_getaveragepatternvalue(shared_project(), index, Narrowed(out_mean));
}

int ENloadpatternfile(const char* path, const char* id) { return EN_loadpatternfile(shared_project(), path, id); }

// Curves

int ENaddcurve(const char* id) { return EN_addcurve(shared_project(), id); }

int ENdeletecurve(int index) { return EN_deletecurve(shared_project(), index); }

int ENgetcurveindex(const char* id, int* out_index) { return EN_getcurveindex(shared_project(), id, out_index); }

int ENgetcurveid(int index, char* out_id) { return EN_getcurveid(shared_project(), index, out_id); }

int ENsetcurveid(int index, const char* id) { return EN_setcurveid(shared_project(), index, id); }

int ENgetcurvelen(int index, int* out_length) { return EN_getcurvelen(shared_project(), index, out_length); }

int ENgetcurvetype(int index, int* out_type) { return EN_getcurvetype(shared_project(), index, out_type); }

int ENsetcurvetype(int index, int type) { return EN_setcurvetype(shared_project(), index, type); }

int ENgetcurvevalue(int index, int point, float* out_x, float* out_y) {
  return EN_getcurvevalue(shared_project(), index, point, Narrowed(out_x), Narrowed(out_y));
}

int ENsetcurvevalue(int index, int point, float x, float y) {
  return EN_setcurvevalue(shared_project(), index, point, x, y);
}

// Simple controls

int ENaddcontrol(int type, int link, float setting, int node, float level, int* out_index) {
  return EN_addcontrol(shared_project(), type, link, setting, node, level, out_index);
}

int ENdeletecontrol(int index) { return EN_deletecontrol(shared_project(), index); }

int ENgetcontrol(int index, int* out_type, int* out_link, float* out_setting, int* out_node, float* out_level) {
  return EN_getcontrol(shared_project(), index, out_type, out_link, Narrowed(out_setting), out_node,
                       Narrowed(out_level));
}

int ENsetcontrol(int index, int type, int link, float setting, int node, float level) {
  return EN_setcontrol(shared_project(), index, type, link, setting, node, level);
}

int ENgetcontrolenabled(int index, int* out_enabled) {
  return EN_getcontrolenabled(shared_project(), index, out_enabled);
}

int ENsetcontrolenabled(int index, int enabled) { return EN_setcontrolenabled(shared_project(), index, enabled); }

// Rules

int ENaddrule(char* text) { return EN_addrule(shared_project(), text); }

int ENdeleterule(int index) { return EN_deleterule(shared_project(), index); }

int ENgetrule(int index, int* out_premises, int* out_then_actions, int* out_else_actions, float* out_priority) {
  return EN_getrule(shared_project(), index, out_premises, out_then_actions, out_else_actions, Narrowed(out_priority));
}

int ENgetruleID(int index, char* out_id) { return EN_getruleID(shared_project(), index, out_id); }

int ENgetpremise(int rule, int premise, int* out_logic, int* out_object, int* out_index, int* out_variable,
                 int* out_relation, int* out_status, float* out_value) {
  return EN_getpremise(shared_project(), rule, premise, out_logic, out_object, out_index, out_variable, out_relation,
                       out_status, Narrowed(out_value));
}

int ENsetpremise(int rule, int premise, int logic, int object, int index, int variable, int relation, int status,
                 float value) {
  return EN_setpremise(shared_project(), rule, premise, logic, object, index, variable, relation, status, value);
}

int ENsetpremiseindex(int rule, int premise, int index) {
  return EN_setpremiseindex(shared_project(), rule, premise, index);
}

int ENsetpremisestatus(int rule, int premise, int status) {
  return EN_setpremisestatus(shared_project(), rule, premise, status);
}

int ENsetpremisevalue(int rule, int premise, float value) {
  return EN_setpremisevalue(shared_project(), rule, premise, value);
}

int ENgetthenaction(int rule, int action, int* out_link, int* out_status, float* out_setting) {
  return EN_getthenaction(shared_project(), rule, action, out_link, out_status, Narrowed(out_setting));
}

int ENsetthenaction(int rule, int action, int link, int status, float setting) {
  return EN_setthenaction(shared_project(), rule, action, link, status, setting);
}

int ENgetelseaction(int rule, int action, int* out_link, int* out_status, float* out_setting) {
  return EN_getelseaction(shared_project(), rule, action, out_link, out_status, Narrowed(out_setting));
}

int ENsetelseaction(int rule, int action, int link, int status, float setting) {
  return EN_setelseaction(shared_project(), rule, action, link, status, setting);
}

int ENsetrulepriority(int index, float priority) { return EN_setrulepriority(shared_project(), index, priority); }

int ENgetruleenabled(int index, int* out_enabled) { return EN_getruleenabled(shared_project(), index, out_enabled); }

int ENsetruleenabled(int index, int enabled) { return EN_setruleenabled(shared_project(), index, enabled); }

}  // extern "C"
}  // namespace loopflow::toolkit
