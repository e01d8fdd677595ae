// Adding, removing, naming and placing nodes.

#include "engine/model/editing/lists.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
extern "C" {

int EN_addnode(EN_Project handle, const char* id, int type, int* out_index) {
  clear_outputs(out_index);
  return restructure(handle, [&](Project& project) {
    int& index = output(out_index);
    index = project.index_of_node(project.editor.add_node(text_of(id), enumerator(type, NodeType::tank)));
  });
}

int EN_deletenode(EN_Project handle, int index, int action) {
  return restructure(handle, [&](Project& project) {
    const Index node = project.node_at(index);
    project.editor.remove_node(node, dependents_of(action));
  });
}

int EN_getnodeindex(EN_Project handle, const char* id, int* out_index) {
  clear_outputs(out_index);
  return with_project(handle, [&](Project& project) {
    const Index node = find_id(project.network.nodes, project.network.node_ids, id);
    return found_index(project.index_of_node(node), out_index, errc::undefined_node);
  });
}

int EN_getnodeid(EN_Project handle, int index, char* out_id) {
  return answer_text(handle, out_id,
                     [&](Project& project) { return short_id(project.network.nodes[project.node_at(index)].id); });
}

int EN_setnodeid(EN_Project handle, int index, const char* id) {
  return with_project(handle, [&](Project& project) {
    rename_element(project.network.nodes, project.network.node_ids, project.node_at(index), text_of(id));
  });
}

int EN_getnodetype(EN_Project handle, int index, int* out_type) {
  const auto type = [&](Project& project) { return project.network.nodes[project.node_at(index)].type; };
  return answer(handle, out_type, type, -1);
}

int EN_getcoord(EN_Project handle, int index, double* out_x, double* out_y) {
  return with_project(handle, [&](Project& project) {
    const std::optional<Point>& position = project.network.nodes[project.node_at(index)].position;
    if (!position) return errc::no_coordinates;
    output(out_x) = position->x;
    output(out_y) = position->y;
    return 0;
  });
}

int EN_setcoord(EN_Project handle, int index, double x, double y) {
  return with_project(handle, [&](Project& project) {
    Node& node = project.network.nodes[project.node_at(index)];
    require_finite(errc::bad_number, x, y);
    node.position = x == EN_MISSING || y == EN_MISSING ? std::nullopt : std::optional(Point{x, y});
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
