// The older interface to projects, solvers, reports and options.

#include "epanet2.h"
#include "toolkit/api/shared_project.hpp"
#include "toolkit/legacy/narrowed.hpp"

namespace loopflow::toolkit {
extern "C" {

// Projects

int ENepanet(const char* input, const char* report, const char* output, void (*progress)(char*)) {
  return EN_runproject(shared_project(), input, report, output, progress);
}

int ENinit(const char* report, const char* output, int units, int formula) {
  return EN_init(shared_project(), report, output, units, formula);
}

int ENopen(const char* input, const char* report, const char* output) {
  return EN_open(shared_project(), input, report, output);
}

int ENopenX(const char* input, const char* report, const char* output) {
  return EN_openX(shared_project(), input, report, output);
}

int ENgettitle(char* out_line1, char* out_line2, char* out_line3) {
  return EN_gettitle(shared_project(), out_line1, out_line2, out_line3);
}

int ENsettitle(const char* line1, const char* line2, const char* line3) {
  return EN_settitle(shared_project(), line1, line2, line3);
}

int ENgetcomment(int object, int index, char* out_comment) {
  return EN_getcomment(shared_project(), object, index, out_comment);
}

int ENsetcomment(int object, int index, const char* comment) {
  return EN_setcomment(shared_project(), object, index, comment);
}

int ENgettag(int object, int index, char* out_tag) { return EN_gettag(shared_project(), object, index, out_tag); }

int ENsettag(int object, int index, const char* tag) { return EN_settag(shared_project(), object, index, tag); }

int ENgetcount(int object, int* out_count) { return EN_getcount(shared_project(), object, out_count); }

int ENsaveinpfile(const char* path) { return EN_saveinpfile(shared_project(), path); }

int ENclose() { return EN_close(shared_project()); }

// Hydraulics

int ENsolveH() { return EN_solveH(shared_project()); }

int ENusehydfile(const char* path) { return EN_usehydfile(shared_project(), path); }

int ENopenH() { return EN_openH(shared_project()); }

int ENinitH(int option) { return EN_initH(shared_project(), option); }

int ENrunH(long* out_time) { return EN_runH(shared_project(), out_time); }

int ENnextH(long* out_step) { return EN_nextH(shared_project(), out_step); }

int ENsaveH() { return EN_saveH(shared_project()); }

int ENsavehydfile(const char* path) { return EN_savehydfile(shared_project(), path); }

int ENcloseH() { return EN_closeH(shared_project()); }

// Water quality

int ENsolveQ() { return EN_solveQ(shared_project()); }

int ENopenQ() { return EN_openQ(shared_project()); }

int ENinitQ(int option) { return EN_initQ(shared_project(), option); }

int ENrunQ(long* out_time) { return EN_runQ(shared_project(), out_time); }

int ENnextQ(long* out_step) { return EN_nextQ(shared_project(), out_step); }

int ENstepQ(long* out_remaining) { return EN_stepQ(shared_project(), out_remaining); }

int ENcloseQ() { return EN_closeQ(shared_project()); }

// Reports

int ENsetreportcallback(void (*callback)(void* user_data, void* handle, const char* line)) {
  return EN_setreportcallback(shared_project(), callback);
}

int ENsetreportcallbackuserdata(void* user_data) { return EN_setreportcallbackuserdata(shared_project(), user_data); }

int ENwriteline(const char* line) { return EN_writeline(shared_project(), line); }

int ENreport() { return EN_report(shared_project()); }

int ENcopyreport(const char* path) { return EN_copyreport(shared_project(), path); }

int ENclearreport() { return EN_clearreport(shared_project()); }

int ENresetreport() { return EN_resetreport(shared_project()); }

int ENsetreport(const char* line) { return EN_setreport(shared_project(), line); }

int ENsetstatusreport(int level) { return EN_setstatusreport(shared_project(), level); }

int ENgetversion(int* out_version) { return EN_getversion(out_version); }

int ENgeterror(int code, char* out_message, int size) { return EN_geterror(code, out_message, size); }

int ENgetstatistic(int statistic, float* out_value) {
  return EN_getstatistic(shared_project(), statistic, Narrowed(out_value));
}

int ENtimetonextevent(int* out_event, long* out_delay, int* out_index) {
  return EN_timetonextevent(shared_project(), out_event, out_delay, out_index);
}

int ENgetresultindex(int object, int index, int* out_index) {
  return EN_getresultindex(shared_project(), object, index, out_index);
}

// Options

int ENgetoption(int option, float* out_value) { return EN_getoption(shared_project(), option, Narrowed(out_value)); }

int ENsetoption(int option, float value) { return EN_setoption(shared_project(), option, value); }

int ENgetflowunits(int* out_units) { return EN_getflowunits(shared_project(), out_units); }

int ENsetflowunits(int units) { return EN_setflowunits(shared_project(), units); }

int ENgettimeparam(int parameter, long* out_value) { return EN_gettimeparam(shared_project(), parameter, out_value); }

int ENsettimeparam(int parameter, long value) { return EN_settimeparam(shared_project(), parameter, value); }

int ENgetqualinfo(int* out_type, char* out_name, char* out_unit, int* out_trace_node) {
  return EN_getqualinfo(shared_project(), out_type, out_name, out_unit, out_trace_node);
}

int ENgetqualtype(int* out_type, int* out_trace_node) {
  return EN_getqualtype(shared_project(), out_type, out_trace_node);
}

int ENsetqualtype(int type, const char* name, const char* unit, const char* trace_node) {
  return EN_setqualtype(shared_project(), type, name, unit, trace_node);
}

}  // extern "C"
}  // namespace loopflow::toolkit
