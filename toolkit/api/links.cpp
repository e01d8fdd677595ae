// Adding, removing, naming, connecting and drawing links.

#include "engine/laws/pump.hpp"
#include "engine/model/editing/lists.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

Link& link_with_index(Project& project, int index) { return project.network.links[project.link_at(index)]; }

const Pump& pump_with_index(Project& project, int index) {
  const Link& link = link_with_index(project, index);
  require(link.type == LinkType::pump, errc::not_a_pump);
  return *link.pump;
}

Point& vertex_at(Project& project, int index, int vertex) {
  return item_at(link_with_index(project, index).vertices, vertex, errc::undefined_vertex);
}

Point finite_point(double x, double y) {
  require_finite(errc::bad_number, x, y);
  return {x, y};
}

}  // namespace

extern "C" {

int EN_addlink(EN_Project handle, const char* id, int type, const char* from, const char* to, int* out_index) {
  clear_outputs(out_index);
  return restructure(handle, [&](Project& project) {
    const auto find = [&](const char* node) { return find_id(project.network.nodes, project.network.node_ids, node); };
    int& index = output(out_index);
    index = project.editor.add_link(text_of(id), enumerator(type, LinkType::pcv), find(from), find(to)) + 1;
  });
}

int EN_deletelink(EN_Project handle, int index, int action) {
  return restructure(handle, [&](Project& project) {
    const Index link = project.link_at(index);
    project.editor.remove_link(link, dependents_of(action));
  });
}

int EN_getlinkindex(EN_Project handle, const char* id, int* out_index) {
  clear_outputs(out_index);
  return with_project(handle, [&](Project& project) {
    const Index link = find_id(project.network.links, project.network.link_ids, id);
    return found_index(link + 1, out_index, errc::undefined_link);
  });
}

int EN_getlinkid(EN_Project handle, int index, char* out_id) {
  return answer_text(handle, out_id, [&](Project& project) { return short_id(link_with_index(project, index).id); });
}

int EN_setlinkid(EN_Project handle, int index, const char* id) {
  return with_project(handle, [&](Project& project) {
    rename_element(project.network.links, project.network.link_ids, project.link_at(index), text_of(id));
  });
}

int EN_getlinktype(EN_Project handle, int index, int* out_type) {
  const auto type = [&](Project& project) { return link_with_index(project, index).type; };
  return answer(handle, out_type, type, -1);
}

int EN_setlinktype(EN_Project handle, int* inout_index, int type, int action) {
  return restructure(handle, [&](Project& project) {
    const LinkType new_type = enumerator(type, LinkType::pcv);
    const Dependents dependents = dependents_of(action);
    int& index = output(inout_index);
    index = project.editor.change_link_type(project.link_at(index), new_type, dependents) + 1;
  });
}

int EN_getlinknodes(EN_Project handle, int index, int* out_from, int* out_to) {
  clear_outputs(out_from, out_to);
  return with_project(handle, [&](Project& project) {
    const Link& link = link_with_index(project, index);
    output(out_from) = project.index_of_node(link.from);
    output(out_to) = project.index_of_node(link.to);
  });
}

int EN_setlinknodes(EN_Project handle, int index, int from, int to) {
  return restructure(handle, [&](Project& project) {
    const Index link = project.link_at(index);
    project.editor.reconnect_link(link, project.node_at(from), project.node_at(to));
  });
}

int EN_getvertexcount(EN_Project handle, int index, int* out_count) {
  return answer(handle, out_count, [&](Project& project) { return link_with_index(project, index).vertices.size(); });
}

int EN_getvertex(EN_Project handle, int index, int vertex, double* out_x, double* out_y) {
  return with_project(handle, [&](Project& project) {
    output(out_x) = output(out_y) = EN_MISSING;
    const Point point = vertex_at(project, index, vertex);
    *out_x = point.x;
    *out_y = point.y;
  });
}

int EN_setvertex(EN_Project handle, int index, int vertex, double x, double y) {
  return with_project(handle, [&](Project& project) { vertex_at(project, index, vertex) = finite_point(x, y); });
}

int EN_setvertices(EN_Project handle, int index, double* x, double* y, int count) {
  return with_project(handle, [&](Project& project) {
    Link& link = link_with_index(project, index);
    require(count <= 0 || (x != nullptr && y != nullptr), errc::undefined_vertex);
    std::vector<Point> vertices(std::max(count, 0));
    for (int i = 0; i < count; ++i) vertices[i] = finite_point(x[i], y[i]);
    link.vertices = std::move(vertices);
  });
}

int EN_getpumptype(EN_Project handle, int link, int* out_type) {
  const auto type = [&](Project& project) {
    const std::optional<PumpLaw> law = fit_pump(project.network, pump_with_index(project, link));
    return law ? static_cast<int>(law->shape) : int{EN_NOCURVE};
  };
  return answer(handle, out_type, type, -1);
}

int EN_getheadcurveindex(EN_Project handle, int link, int* out_curve) {
  return answer(handle, out_curve, [&](Project& project) { return pump_with_index(project, link).head_curve + 1; });
}

}  // extern "C"
}  // namespace loopflow::toolkit
