// The older interface to nodes, demands and links.

#include "epanet2.h"
#include "toolkit/api/shared_project.hpp"
#include "toolkit/legacy/narrowed.hpp"

namespace loopflow::toolkit {
extern "C" {

// Nodes

int ENaddnode(const char* id, int type, int* out_index) { return EN_addnode(shared_project(), id, type, out_index); }

int ENdeletenode(int index, int action) { return EN_deletenode(shared_project(), index, action); }

int ENgetnodeindex(const char* id, int* out_index) { return EN_getnodeindex(shared_project(), id, out_index); }

int ENgetnodeid(int index, char* out_id) { return EN_getnodeid(shared_project(), index, out_id); }

int ENsetnodeid(int index, const char* id) { return EN_setnodeid(shared_project(), index, id); }

int ENgetnodetype(int index, int* out_type) { return EN_getnodetype(shared_project(), index, out_type); }

int ENgetnodevalue(int index, int property, float* out_value) {
  return EN_getnodevalue(shared_project(), index, property, Narrowed(out_value));
}

int ENsetnodevalue(int index, int property, float value) {
  return EN_setnodevalue(shared_project(), index, property, value);
}

int ENsetjuncdata(int index, float elevation, float demand, const char* pattern) {
  return EN_setjuncdata(shared_project(), index, elevation, demand, pattern);
}

int ENsettankdata(int index, float elevation, float level, float min_level, float max_level, float diameter,
                  float min_volume, const char* curve) {
  return EN_settankdata(shared_project(), index, elevation, level, min_level, max_level, diameter, min_volume, curve);
}

int ENgetcoord(int index, double* out_x, double* out_y) { return EN_getcoord(shared_project(), index, out_x, out_y); }

int ENsetcoord(int index, double x, double y) { return EN_setcoord(shared_project(), index, x, y); }

// Demands

int ENgetdemandmodel(int* out_model, float* out_minimum, float* out_required, float* out_exponent) {
  return EN_getdemandmodel(shared_project(), out_model, Narrowed(out_minimum), Narrowed(out_required),
                           Narrowed(out_exponent));
}

int ENsetdemandmodel(int model, float minimum, float required, float exponent) {
  return EN_setdemandmodel(shared_project(), model, minimum, required, exponent);
}

int ENadddemand(int node, float base, const char* pattern, const char* name) {
  return EN_adddemand(shared_project(), node, base, pattern, name);
}

int ENdeletedemand(int node, int category) { return EN_deletedemand(shared_project(), node, category); }

int ENgetdemandindex(int node, const char* name, int* out_category) {
  return EN_getdemandindex(shared_project(), node, name, out_category);
}

int ENgetnumdemands(int node, int* out_count) { return EN_getnumdemands(shared_project(), node, out_count); }

int ENgetbasedemand(int node, int category, float* out_base) {
  return EN_getbasedemand(shared_project(), node, category, Narrowed(out_base));
}

int ENsetbasedemand(int node, int category, float base) {
  return EN_setbasedemand(shared_project(), node, category, base);
}

int ENgetdemandpattern(int node, int category, int* out_pattern) {
  return EN_getdemandpattern(shared_project(), node, category, out_pattern);
}

int ENsetdemandpattern(int node, int category, int pattern) {
  return EN_setdemandpattern(shared_project(), node, category, pattern);
}

int ENgetdemandname(int node, int category, char* out_name) {
  return EN_getdemandname(shared_project(), node, category, out_name);
}

int ENsetdemandname(int node, int category, const char* name) {
  return EN_setdemandname(shared_project(), node, category, name);
}

// Links

int ENaddlink(const char* id, int type, const char* from, const char* to, int* out_index) {
  return EN_addlink(shared_project(), id, type, from, to, out_index);
}

int ENdeletelink(int index, int action) { return EN_deletelink(shared_project(), index, action); }

int ENgetlinkindex(const char* id, int* out_index) { return EN_getlinkindex(shared_project(), id, out_index); }

int ENgetlinkid(int index, char* out_id) { return EN_getlinkid(shared_project(), index, out_id); }

int ENsetlinkid(int index, const char* id) { return EN_setlinkid(shared_project(), index, id); }

int ENgetlinktype(int index, int* out_type) { return EN_getlinktype(shared_project(), index, out_type); }

int ENsetlinktype(int* inout_index, int type, int action) {
  return EN_setlinktype(shared_project(), inout_index, type, action);
}

int ENgetlinknodes(int index, int* out_from, int* out_to) {
  return EN_getlinknodes(shared_project(), index, out_from, out_to);
}

int ENsetlinknodes(int index, int from, int to) { return EN_setlinknodes(shared_project(), index, from, to); }

int ENgetlinkvalue(int index, int property, float* out_value) {
  return EN_getlinkvalue(shared_project(), index, property, Narrowed(out_value));
}

int ENsetlinkvalue(int index, int property, float value) {
  return EN_setlinkvalue(shared_project(), index, property, value);
}

int ENsetpipedata(int index, float length, float diameter, float roughness, float minor_loss) {
  return EN_setpipedata(shared_project(), index, length, diameter, roughness, minor_loss);
}

int ENgetvertexcount(int index, int* out_count) { return EN_getvertexcount(shared_project(), index, out_count); }

int ENgetvertex(int index, int vertex, double* out_x, double* out_y) {
  return EN_getvertex(shared_project(), index, vertex, out_x, out_y);
}

int ENsetvertex(int index, int vertex, double x, double y) {
  return EN_setvertex(shared_project(), index, vertex, x, y);
}

int ENsetvertices(int index, double* x, double* y, int count) {
  return EN_setvertices(shared_project(), index, x, y, count);
}

int ENgetpumptype(int link, int* out_type) { return EN_getpumptype(shared_project(), link, out_type); }

int ENgetheadcurveindex(int link, int* out_curve) { return EN_getheadcurveindex(shared_project(), link, out_curve); }

int ENsetheadcurveindex(int link, int curve) { return EN_setheadcurveindex(shared_project(), link, curve); }

}  // extern "C"
}  // namespace loopflow::toolkit
