/* The EPANET 2.3 toolkit, as loopflow provides it.
 *
 * Every function returns 0, a warning (1 to 6) or an error (above 100); EN_geterror gives the text. Indices count from
 * 1, and 0 means "none". Junctions come before reservoirs and tanks. An output for an ID needs EN_MAXID + 1 bytes, one
 * for other text EN_MAXMSG + 1; only the string and its terminator are written. Projects are independent of each
 * other; each may be used by one thread at a time. */

#ifndef EPANET2_2_H
#define EPANET2_2_H

#include "epanet2_enums.h"

/* Programs written for EPANET's headers may use this macro. */
#ifndef DLLEXPORT
#define DLLEXPORT
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Project* EN_Project;

/* ---- Projects ---- */

int EN_createproject(EN_Project* out_handle);
/** Closes the project if it is open. The handle must not be used again. */
int EN_deleteproject(EN_Project handle);
/** Opens a model, solves it, writes its report and closes it. `progress` may be null. */
int EN_runproject(EN_Project handle, const char* input, const char* report, const char* output,
                  void (*progress)(char*));
/** Opens an empty network with an EN_FlowUnits and an EN_HeadLossType. */
int EN_init(EN_Project handle, const char* report, const char* output, int units, int formula);
/** Reads an .inp file. An empty `report` means standard output, an empty `output` no binary file. */
int EN_open(EN_Project handle, const char* input, const char* report, const char* output);
/** As EN_open, but after error 200 the project is open with whatever could be read. */
int EN_openX(EN_Project handle, const char* input, const char* report, const char* output);
/** Each line has at most 79 bytes. */
int EN_gettitle(EN_Project handle, char* out_line1, char* out_line2, char* out_line3);
int EN_settitle(EN_Project handle, const char* line1, const char* line2, const char* line3);
/** Nodes, links, patterns and curves have comments; `object` is an EN_ObjectType. */
int EN_getcomment(EN_Project handle, int object, int index, char* out_comment);
int EN_setcomment(EN_Project handle, int object, int index, const char* comment);
/** Nodes and links have tags. */
int EN_gettag(EN_Project handle, int object, int index, char* out_tag);
int EN_settag(EN_Project handle, int object, int index, const char* tag);
/** `object` is an EN_CountType. */
int EN_getcount(EN_Project handle, int object, int* out_count);
int EN_saveinpfile(EN_Project handle, const char* path);
/** Frees the network and closes its files. The handle can be opened again. */
int EN_close(EN_Project handle);

/* ---- Hydraulics ---- */

/** Solves every step and keeps the results for water quality and reporting. */
int EN_solveH(EN_Project handle);
/** Takes hydraulics from a file that EN_savehydfile wrote, in place of solving. */
int EN_usehydfile(EN_Project handle, const char* path);
/** Checks the network. Until EN_closeH, nodes and links cannot be added or removed. */
int EN_openH(EN_Project handle);
/** Goes to time 0; `option` is an EN_InitHydOption. */
int EN_initH(EN_Project handle, int option);
/** Solves the current time. */
int EN_runH(EN_Project handle, long* out_time);
/** Moves on to the next time. The step is 0 at the end. */
int EN_nextH(EN_Project handle, long* out_step);
/** Turns the kept hydraulics into reporting periods, without water quality. */
int EN_saveH(EN_Project handle);
int EN_savehydfile(EN_Project handle, const char* path);
int EN_closeH(EN_Project handle);

/* ---- Water quality ---- */

/** Routes water quality through the kept hydraulics, and saves the reporting periods. */
int EN_solveQ(EN_Project handle);
/** Needs kept hydraulics, or an open hydraulic solver to step alongside. */
int EN_openQ(EN_Project handle);
/** Goes to time 0; `option` is EN_SAVE or EN_NOSAVE. */
int EN_initQ(EN_Project handle, int option);
/** Makes the hydraulics and quality of the current time available. */
int EN_runQ(EN_Project handle, long* out_time);
/** Moves on to the next hydraulic step. The step is 0 at the end. */
int EN_nextQ(EN_Project handle, long* out_step);
/** Moves on by one quality step. */
int EN_stepQ(EN_Project handle, long* out_remaining);
int EN_closeQ(EN_Project handle);

/* ---- Reports ---- */

/** Sends the report's lines to `callback` in place of the file, until it is set to null or the project is closed. */
int EN_setreportcallback(EN_Project handle, void (*callback)(void* user_data, void* handle, const char* line));
int EN_setreportcallbackuserdata(EN_Project handle, void* user_data);
int EN_writeline(EN_Project handle, const char* line);
/** Writes the energy, node and link tables of the saved periods. */
int EN_report(EN_Project handle);
int EN_copyreport(EN_Project handle, const char* path);
int EN_clearreport(EN_Project handle);
/** Puts the [REPORT] options back to their defaults. */
int EN_resetreport(EN_Project handle);
/** Applies one line of a [REPORT] section. */
int EN_setreport(EN_Project handle, const char* line);
/** `level` is an EN_StatusReport. */
int EN_setstatusreport(EN_Project handle, int level);
/** The version of EPANET whose interface this is: 20305. */
int EN_getversion(int* out_version);
/** Writes at most `size` bytes, the terminator included. */
int EN_geterror(int code, char* out_message, int size);
/** `statistic` is an EN_AnalysisStatistic. */
int EN_getstatistic(EN_Project handle, int statistic, double* out_value);
/** Which EN_TimestepEvent comes first, after how long, and at which tank or control. */
int EN_timetonextevent(EN_Project handle, int* out_event, long* out_delay, int* out_index);
/** The index that a node or link had in the last run, and so in the binary file; 0 if it was added since. */
int EN_getresultindex(EN_Project handle, int object, int index, int* out_index);

/* ---- Options ---- */

/** `option` is an EN_Option. */
int EN_getoption(EN_Project handle, int option, double* out_value);
int EN_setoption(EN_Project handle, int option, double value);
int EN_getflowunits(EN_Project handle, int* out_units);
/** Converts the network, with its curves and rules, to an EN_FlowUnits. The pressure unit stays. */
int EN_setflowunits(EN_Project handle, int units);
/** `parameter` is an EN_TimeParameter. */
int EN_gettimeparam(EN_Project handle, int parameter, long* out_value);
int EN_settimeparam(EN_Project handle, int parameter, long value);
/** The EN_QualityType, with the name and unit of what is tracked. */
int EN_getqualinfo(EN_Project handle, int* out_type, char* out_name, char* out_unit, int* out_trace_node);
int EN_getqualtype(EN_Project handle, int* out_type, int* out_trace_node);
/** `name` and `unit` matter for EN_CHEM, `trace_node` for EN_TRACE. */
int EN_setqualtype(EN_Project handle, int type, const char* name, const char* unit, const char* trace_node);

/* ---- Nodes ---- */

/** A new junction raises the index of every reservoir and tank by one. */
int EN_addnode(EN_Project handle, const char* id, int type, int* out_index);
/** `action` is an EN_ActionCodeType. */
int EN_deletenode(EN_Project handle, int index, int action);
int EN_getnodeindex(EN_Project handle, const char* id, int* out_index);
int EN_getnodeid(EN_Project handle, int index, char* out_id);
int EN_setnodeid(EN_Project handle, int index, const char* id);
int EN_getnodetype(EN_Project handle, int index, int* out_type);
/** `property` is an EN_NodeProperty. */
int EN_getnodevalue(EN_Project handle, int index, int property, double* out_value);
/** Writes one value for each node. */
int EN_getnodevalues(EN_Project handle, int property, double* out_values);
int EN_setnodevalue(EN_Project handle, int index, int property, double value);
/** `pattern` is an ID, or empty. */
int EN_setjuncdata(EN_Project handle, int index, double elevation, double demand, const char* pattern);
/** `curve` is the ID of a volume curve, or empty for a cylinder. */
int EN_settankdata(EN_Project handle, int index, double elevation, double level, double min_level, double max_level,
                   double diameter, double min_volume, const char* curve);
int EN_getcoord(EN_Project handle, int index, double* out_x, double* out_y);
int EN_setcoord(EN_Project handle, int index, double x, double y);

/* ---- Demands ---- */

/** Under EN_PDA, delivery rises from none at the `minimum` pressure to all at the `required` one. */
int EN_getdemandmodel(EN_Project handle, int* out_model, double* out_minimum, double* out_required,
                      double* out_exponent);
int EN_setdemandmodel(EN_Project handle, int model, double minimum, double required, double exponent);
/** Appends a demand category. `pattern` is an ID; it and `name` may be empty. */
int EN_adddemand(EN_Project handle, int node, double base, const char* pattern, const char* name);
int EN_deletedemand(EN_Project handle, int node, int category);
int EN_getdemandindex(EN_Project handle, int node, const char* name, int* out_category);
int EN_getnumdemands(EN_Project handle, int node, int* out_count);
int EN_getbasedemand(EN_Project handle, int node, int category, double* out_base);
int EN_setbasedemand(EN_Project handle, int node, int category, double base);
int EN_getdemandpattern(EN_Project handle, int node, int category, int* out_pattern);
int EN_setdemandpattern(EN_Project handle, int node, int category, int pattern);
/** A name has at most EN_MAXID bytes. */
int EN_getdemandname(EN_Project handle, int node, int category, char* out_name);
int EN_setdemandname(EN_Project handle, int node, int category, const char* name);

/* ---- Links ---- */

/** `from` and `to` are node IDs. */
int EN_addlink(EN_Project handle, const char* id, int type, const char* from, const char* to, int* out_index);
/** `action` is an EN_ActionCodeType. */
int EN_deletelink(EN_Project handle, int index, int action);
int EN_getlinkindex(EN_Project handle, const char* id, int* out_index);
int EN_getlinkid(EN_Project handle, int index, char* out_id);
int EN_setlinkid(EN_Project handle, int index, const char* id);
int EN_getlinktype(EN_Project handle, int index, int* out_type);
/** Unless a pipe only gains or loses its check valve, the link is replaced by a new one with the last index. */
int EN_setlinktype(EN_Project handle, int* inout_index, int type, int action);
int EN_getlinknodes(EN_Project handle, int index, int* out_from, int* out_to);
int EN_setlinknodes(EN_Project handle, int index, int from, int to);
/** `property` is an EN_LinkProperty. One that the link's type lacks reads 0, and setting it does nothing. */
int EN_getlinkvalue(EN_Project handle, int index, int property, double* out_value);
/** Writes one value for each link. */
int EN_getlinkvalues(EN_Project handle, int property, double* out_values);
int EN_setlinkvalue(EN_Project handle, int index, int property, double value);
int EN_setpipedata(EN_Project handle, int index, double length, double diameter, double roughness, double minor_loss);
/** Vertices are the bends of a link on the map. */
int EN_getvertexcount(EN_Project handle, int index, int* out_count);
int EN_getvertex(EN_Project handle, int index, int vertex, double* out_x, double* out_y);
int EN_setvertex(EN_Project handle, int index, int vertex, double x, double y);
int EN_setvertices(EN_Project handle, int index, double* x, double* y, int count);
/** The type is an EN_PumpType. */
int EN_getpumptype(EN_Project handle, int link, int* out_type);
int EN_getheadcurveindex(EN_Project handle, int link, int* out_curve);
/** Also removes a constant power. */
int EN_setheadcurveindex(EN_Project handle, int link, int curve);

/* ---- Patterns ---- */

/** A new pattern has the one factor 1. */
int EN_addpattern(EN_Project handle, const char* id);
/** Whatever followed the pattern is left without one. */
int EN_deletepattern(EN_Project handle, int index);
int EN_getpatternindex(EN_Project handle, const char* id, int* out_index);
int EN_getpatternid(EN_Project handle, int index, char* out_id);
int EN_setpatternid(EN_Project handle, int index, const char* id);
int EN_getpatternlen(EN_Project handle, int index, int* out_length);
int EN_getpatternvalue(EN_Project handle, int index, int period, double* out_factor);
int EN_setpatternvalue(EN_Project handle, int index, int period, double factor);
int EN_getaveragepatternvalue(EN_Project handle, int index, double* out_mean);
int EN_setpattern(EN_Project handle, int index, double* factors, int count);
/** Creates or replaces a pattern from the lines of a text file that begin with a number. */
int EN_loadpatternfile(EN_Project handle, const char* path, const char* id);

/* ---- Curves ---- */

/** A new curve has the one point (1, 1). */
int EN_addcurve(EN_Project handle, const char* id);
/** Whatever used the curve is left without one. */
int EN_deletecurve(EN_Project handle, int index);
int EN_getcurveindex(EN_Project handle, const char* id, int* out_index);
int EN_getcurveid(EN_Project handle, int index, char* out_id);
int EN_setcurveid(EN_Project handle, int index, const char* id);
int EN_getcurvelen(EN_Project handle, int index, int* out_length);
/** The type is an EN_CurveType. */
int EN_getcurvetype(EN_Project handle, int index, int* out_type);
int EN_setcurvetype(EN_Project handle, int index, int type);
int EN_getcurvevalue(EN_Project handle, int index, int point, double* out_x, double* out_y);
/** A point beyond the last is appended. The x values must keep increasing. */
int EN_setcurvevalue(EN_Project handle, int index, int point, double x, double y);
/** The arrays need room for EN_getcurvelen values. */
int EN_getcurve(EN_Project handle, int index, char* out_id, int* out_count, double* out_x, double* out_y);
int EN_setcurve(EN_Project handle, int index, double* x, double* y, int count);

/* ---- Simple controls ---- */

/** `type` is an EN_ControlType. `setting` may be EN_SET_OPEN or EN_SET_CLOSED. `level` is a tank's level, a junction's
 * pressure, or a time in seconds. */
int EN_addcontrol(EN_Project handle, int type, int link, double setting, int node, double level, int* out_index);
int EN_deletecontrol(EN_Project handle, int index);
int EN_getcontrol(EN_Project handle, int index, int* out_type, int* out_link, double* out_setting, int* out_node,
                  double* out_level);
/** With link 0 the control stays in the list and does nothing. */
int EN_setcontrol(EN_Project handle, int index, int type, int link, double setting, int node, double level);
int EN_getcontrolenabled(EN_Project handle, int index, int* out_enabled);
int EN_setcontrolenabled(EN_Project handle, int index, int enabled);

/* ---- Rules ---- */

/** `text` is written as in a [RULES] section, and is not changed. */
int EN_addrule(EN_Project handle, char* text);
int EN_deleterule(EN_Project handle, int index);
int EN_getrule(EN_Project handle, int index, int* out_premises, int* out_then_actions, int* out_else_actions,
               double* out_priority);
int EN_getruleID(EN_Project handle, int index, char* out_id);
/** The `logic` is 2 for AND (or IF) and 3 for OR. Then come an EN_RuleObject with its index, an EN_RuleVariable, an
 * EN_RuleOperator, and an EN_RuleStatus (or 0) or a value to compare with. */
int EN_getpremise(EN_Project handle, int rule, int premise, int* out_logic, int* out_object, int* out_index,
                  int* out_variable, int* out_relation, int* out_status, double* out_value);
int EN_setpremise(EN_Project handle, int rule, int premise, int logic, int object, int index, int variable,
                  int relation, int status, double value);
int EN_setpremiseindex(EN_Project handle, int rule, int premise, int index);
int EN_setpremisestatus(EN_Project handle, int rule, int premise, int status);
int EN_setpremisevalue(EN_Project handle, int rule, int premise, double value);
/** An action gives its link an EN_RuleStatus, or else a setting; the other is -1 or EN_MISSING. */
int EN_getthenaction(EN_Project handle, int rule, int action, int* out_link, int* out_status, double* out_setting);
int EN_setthenaction(EN_Project handle, int rule, int action, int link, int status, double setting);
int EN_getelseaction(EN_Project handle, int rule, int action, int* out_link, int* out_status, double* out_setting);
int EN_setelseaction(EN_Project handle, int rule, int action, int link, int status, double setting);
int EN_setrulepriority(EN_Project handle, int index, double priority);
int EN_getruleenabled(EN_Project handle, int index, int* out_enabled);
int EN_setruleenabled(EN_Project handle, int index, int enabled);

#ifdef __cplusplus
}
#endif

#endif
