/* The EPANET toolkit's older interface, as loopflow provides it.
 *
 * These functions work on one project that the whole process shares, and take most numbers in single precision. Each
 * does what its namesake in epanet2_2.h does: ENopen as EN_open, and so on. ENepanet is EN_runproject. */

#ifndef EPANET2_H
#define EPANET2_H

#include "epanet2_enums.h"

/* The library is built for float. */
#ifndef EN_API_FLOAT_TYPE
#define EN_API_FLOAT_TYPE float
#endif

/* Programs written for EPANET's headers may use this macro. */
#ifndef DLLEXPORT
#define DLLEXPORT
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Projects ---- */

int ENepanet(const char* input, const char* report, const char* output, void (*progress)(char*));
int ENinit(const char* report, const char* output, int units, int formula);
int ENopen(const char* input, const char* report, const char* output);
int ENopenX(const char* input, const char* report, const char* output);
int ENgettitle(char* out_line1, char* out_line2, char* out_line3);
int ENsettitle(const char* line1, const char* line2, const char* line3);
int ENgetcomment(int object, int index, char* out_comment);
int ENsetcomment(int object, int index, const char* comment);
int ENgettag(int object, int index, char* out_tag);
int ENsettag(int object, int index, const char* tag);
int ENgetcount(int object, int* out_count);
int ENsaveinpfile(const char* path);
int ENclose(void);

/* ---- Hydraulics ---- */

int ENsolveH(void);
int ENusehydfile(const char* path);
int ENopenH(void);
int ENinitH(int option);
int ENrunH(long* out_time);
int ENnextH(long* out_step);
int ENsaveH(void);
int ENsavehydfile(const char* path);
int ENcloseH(void);

/* ---- Water quality ---- */

int ENsolveQ(void);
int ENopenQ(void);
int ENinitQ(int option);
int ENrunQ(long* out_time);
int ENnextQ(long* out_step);
int ENstepQ(long* out_remaining);
int ENcloseQ(void);

/* ---- Reports ---- */

int ENsetreportcallback(void (*callback)(void* user_data, void* handle, const char* line));
int ENsetreportcallbackuserdata(void* user_data);
int ENwriteline(const char* line);
int ENreport(void);
int ENcopyreport(const char* path);
int ENclearreport(void);
int ENresetreport(void);
int ENsetreport(const char* line);
int ENsetstatusreport(int level);
int ENgetversion(int* out_version);
int ENgeterror(int code, char* out_message, int size);
int ENgetstatistic(int statistic, EN_API_FLOAT_TYPE* out_value);
int ENtimetonextevent(int* out_event, long* out_delay, int* out_index);
int ENgetresultindex(int object, int index, int* out_index);

/* ---- Options ---- */

int ENgetoption(int option, EN_API_FLOAT_TYPE* out_value);
int ENsetoption(int option, EN_API_FLOAT_TYPE value);
int ENgetflowunits(int* out_units);
int ENsetflowunits(int units);
int ENgettimeparam(int parameter, long* out_value);
int ENsettimeparam(int parameter, long value);
int ENgetqualinfo(int* out_type, char* out_name, char* out_unit, int* out_trace_node);
int ENgetqualtype(int* out_type, int* out_trace_node);
int ENsetqualtype(int type, const char* name, const char* unit, const char* trace_node);

/* ---- Nodes ---- */

int ENaddnode(const char* id, int type, int* out_index);
int ENdeletenode(int index, int action);
int ENgetnodeindex(const char* id, int* out_index);
int ENgetnodeid(int index, char* out_id);
int ENsetnodeid(int index, const char* id);
int ENgetnodetype(int index, int* out_type);
int ENgetnodevalue(int index, int property, EN_API_FLOAT_TYPE* out_value);
int ENgetnodevalues(int property, EN_API_FLOAT_TYPE* out_values);
int ENsetnodevalue(int index, int property, EN_API_FLOAT_TYPE value);
int ENsetjuncdata(int index, EN_API_FLOAT_TYPE elevation, EN_API_FLOAT_TYPE demand, const char* pattern);
int ENsettankdata(int index, EN_API_FLOAT_TYPE elevation, EN_API_FLOAT_TYPE level, EN_API_FLOAT_TYPE min_level,
                  EN_API_FLOAT_TYPE max_level, EN_API_FLOAT_TYPE diameter, EN_API_FLOAT_TYPE min_volume,
                  const char* curve);
int ENgetcoord(int index, double* out_x, double* out_y);
int ENsetcoord(int index, double x, double y);

/* ---- Demands ---- */

int ENgetdemandmodel(int* out_model, EN_API_FLOAT_TYPE* out_minimum, EN_API_FLOAT_TYPE* out_required,
                     EN_API_FLOAT_TYPE* out_exponent);
int ENsetdemandmodel(int model, EN_API_FLOAT_TYPE minimum, EN_API_FLOAT_TYPE required, EN_API_FLOAT_TYPE exponent);
int ENadddemand(int node, EN_API_FLOAT_TYPE base, const char* pattern, const char* name);
int ENdeletedemand(int node, int category);
int ENgetdemandindex(int node, const char* name, int* out_category);
int ENgetnumdemands(int node, int* out_count);
int ENgetbasedemand(int node, int category, EN_API_FLOAT_TYPE* out_base);
int ENsetbasedemand(int node, int category, EN_API_FLOAT_TYPE base);
int ENgetdemandpattern(int node, int category, int* out_pattern);
int ENsetdemandpattern(int node, int category, int pattern);
int ENgetdemandname(int node, int category, char* out_name);
int ENsetdemandname(int node, int category, const char* name);

/* ---- Links ---- */

int ENaddlink(const char* id, int type, const char* from, const char* to, int* out_index);
int ENdeletelink(int index, int action);
int ENgetlinkindex(const char* id, int* out_index);
int ENgetlinkid(int index, char* out_id);
int ENsetlinkid(int index, const char* id);
int ENgetlinktype(int index, int* out_type);
int ENsetlinktype(int* inout_index, int type, int action);
int ENgetlinknodes(int index, int* out_from, int* out_to);
int ENsetlinknodes(int index, int from, int to);
int ENgetlinkvalue(int index, int property, EN_API_FLOAT_TYPE* out_value);
int ENgetlinkvalues(int property, EN_API_FLOAT_TYPE* out_values);
int ENsetlinkvalue(int index, int property, EN_API_FLOAT_TYPE value);
int ENsetpipedata(int index, EN_API_FLOAT_TYPE length, EN_API_FLOAT_TYPE diameter, EN_API_FLOAT_TYPE roughness,
                  EN_API_FLOAT_TYPE minor_loss);
int ENgetvertexcount(int index, int* out_count);
int ENgetvertex(int index, int vertex, double* out_x, double* out_y);
int ENsetvertex(int index, int vertex, double x, double y);
int ENsetvertices(int index, double* x, double* y, int count);
int ENgetpumptype(int link, int* out_type);
int ENgetheadcurveindex(int link, int* out_curve);
int ENsetheadcurveindex(int link, int curve);

/* ---- Patterns ---- */

int ENaddpattern(const char* id);
int ENdeletepattern(int index);
int ENgetpatternindex(const char* id, int* out_index);
int ENgetpatternid(int index, char* out_id);
int ENsetpatternid(int index, const char* id);
int ENgetpatternlen(int index, int* out_length);
int ENgetpatternvalue(int index, int period, EN_API_FLOAT_TYPE* out_factor);
int ENsetpatternvalue(int index, int period, EN_API_FLOAT_TYPE factor);
int ENgetaveragepatternvalue(int index, EN_API_FLOAT_TYPE* out_mean);
int ENsetpattern(int index, EN_API_FLOAT_TYPE* factors, int count);
int ENloadpatternfile(const char* path, const char* id);

/* ---- Curves ---- */

int ENaddcurve(const char* id);
int ENdeletecurve(int index);
int ENgetcurveindex(const char* id, int* out_index);
int ENgetcurveid(int index, char* out_id);
int ENsetcurveid(int index, const char* id);
int ENgetcurvelen(int index, int* out_length);
int ENgetcurvetype(int index, int* out_type);
int ENsetcurvetype(int index, int type);
int ENgetcurvevalue(int index, int point, EN_API_FLOAT_TYPE* out_x, EN_API_FLOAT_TYPE* out_y);
int ENsetcurvevalue(int index, int point, EN_API_FLOAT_TYPE x, EN_API_FLOAT_TYPE y);
int ENgetcurve(int index, char* out_id, int* out_count, EN_API_FLOAT_TYPE* out_x, EN_API_FLOAT_TYPE* out_y);
int ENsetcurve(int index, EN_API_FLOAT_TYPE* x, EN_API_FLOAT_TYPE* y, int count);

/* ---- Simple controls ---- */

int ENaddcontrol(int type, int link, EN_API_FLOAT_TYPE setting, int node, EN_API_FLOAT_TYPE level, int* out_index);
int ENdeletecontrol(int index);
int ENgetcontrol(int index, int* out_type, int* out_link, EN_API_FLOAT_TYPE* out_setting, int* out_node,
                 EN_API_FLOAT_TYPE* out_level);
int ENsetcontrol(int index, int type, int link, EN_API_FLOAT_TYPE setting, int node, EN_API_FLOAT_TYPE level);
int ENgetcontrolenabled(int index, int* out_enabled);
int ENsetcontrolenabled(int index, int enabled);

/* ---- Rules ---- */

int ENaddrule(char* text);
int ENdeleterule(int index);
int ENgetrule(int index, int* out_premises, int* out_then_actions, int* out_else_actions,
              EN_API_FLOAT_TYPE* out_priority);
int ENgetruleID(int index, char* out_id);
int ENgetpremise(int rule, int premise, int* out_logic, int* out_object, int* out_index, int* out_variable,
                 int* out_relation, int* out_status, EN_API_FLOAT_TYPE* out_value);
int ENsetpremise(int rule, int premise, int logic, int object, int index, int variable, int relation, int status,
                 EN_API_FLOAT_TYPE value);
int ENsetpremiseindex(int rule, int premise, int index);
int ENsetpremisestatus(int rule, int premise, int status);
int ENsetpremisevalue(int rule, int premise, EN_API_FLOAT_TYPE value);
int ENgetthenaction(int rule, int action, int* out_link, int* out_status, EN_API_FLOAT_TYPE* out_setting);
int ENsetthenaction(int rule, int action, int link, int status, EN_API_FLOAT_TYPE setting);
int ENgetelseaction(int rule, int action, int* out_link, int* out_status, EN_API_FLOAT_TYPE* out_setting);
int ENsetelseaction(int rule, int action, int link, int status, EN_API_FLOAT_TYPE setting);
int ENsetrulepriority(int index, EN_API_FLOAT_TYPE priority);
int ENgetruleenabled(int index, int* out_enabled);
int ENsetruleenabled(int index, int enabled);

#ifdef __cplusplus
}
#endif

#endif
