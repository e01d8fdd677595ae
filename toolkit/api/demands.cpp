// The demand model, and junctions' demand categories.

#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"

namespace loopflow::toolkit {
namespace {

std::vector<Demand>& demands_at(Project& project, int node) {
  return project.network.nodes[project.node_at(node)].demands;
}

Demand& demand_at(Project& project, int node, int category) {
  return item_at(demands_at(project, node), category, errc::undefined_demand);
}

bool is_junction_index(const Project& project, int node) {
  return project.network.nodes[project.node_at(node)].type == NodeType::junction;
}

std::string& demand_name_at(Project& project, int node, int category) {
  require(is_junction_index(project, node), errc::undefined_node);
  return demand_at(project, node, category).category.ensure();
}

}  // namespace

extern "C" {

int EN_getdemandmodel(EN_Project handle, int* out_model, double* out_minimum, double* out_required,
                      double* out_exponent) {
  return with_project(handle, [&](Project& project) {
    const HydraulicOptions& options = project.network.hydraulics;
    output(out_model) = static_cast<int>(options.demand_model);
    output(out_minimum) = options.minimum_pressure * project.units.pressure;
    output(out_required) = options.required_pressure * project.units.pressure;
    output(out_exponent) = options.pressure_exponent;
  });
}

int EN_setdemandmodel(EN_Project handle, int model, double minimum, double required, double exponent) {
  return with_project(handle, [&](Project& project) {
    constexpr double least_pressure_range = 0.1;  // in the model's unit
    const DemandModel chosen = enumerator(model, DemandModel::pressure_driven);
    require_finite(errc::bad_pressure_limits, minimum, required, exponent);
    const bool usable = exponent > 0 && minimum >= 0 && required - minimum >= least_pressure_range;
    require(usable || chosen == DemandModel::demand_driven, errc::bad_pressure_limits);
    HydraulicOptions& options = project.network.hydraulics;
    options.demand_model = chosen;
    options.minimum_pressure = minimum / project.units.pressure;
    options.required_pressure = required / project.units.pressure;
    options.pressure_exponent = exponent;
    project.hydraulics.network_changed();
  });
}

int EN_adddemand(EN_Project handle, int node, double base, const char* pattern, const char* name) {
  return with_project(handle, [&](Project& project) {
    std::vector<Demand>& demands = demands_at(project, node);
    const Network& network = project.network;
    const Index position = optional_id(network.patterns, network.pattern_ids, pattern, errc::undefined_pattern);
    require_finite(errc::bad_node_value, base);
    if (!is_junction_index(project, node)) return;
    demands.push_back({base / project.units.flow, position});
    demands.back().category.ensure() = line_of(name, EN_MAXID);
    project.hydraulics.demand_changed(project.node_at(node));
  });
}

int EN_deletedemand(EN_Project handle, int node, int category) {
  return with_project(handle, [&](Project& project) {
    if (!is_junction_index(project, node)) return;
    erase_at(demands_at(project, node), category, errc::undefined_demand);
    project.hydraulics.demand_changed(project.node_at(node));
  });
}

int EN_getdemandindex(EN_Project handle, int node, const char* name, int* out_category) {
  return answer(handle, out_category, [&](Project& project) {
    const std::vector<Demand>& demands = demands_at(project, node);
    const auto found = std::find_if(demands.begin(), demands.end(), [&](const Demand& demand) {
      return name != nullptr &&
             (demand.category.value() == name || truncated(demand.category.value(), EN_MAXID) == name);
    });
    require(found != demands.end(), errc::undefined_demand);
    return found - demands.begin() + 1;
  });
}

int EN_getnumdemands(EN_Project handle, int node, int* out_count) {
  return answer(handle, out_count, [&](Project& project) { return demands_at(project, node).size(); });
}

int EN_getbasedemand(EN_Project handle, int node, int category, double* out_base) {
  return answer(handle, out_base,
                [&](Project& project) { return demand_at(project, node, category).base * project.units.flow; });
}

int EN_setbasedemand(EN_Project handle, int node, int category, double base) {
  return with_project(handle, [&](Project& project) {
    Demand& demand = demand_at(project, node, category);
    require_finite(errc::bad_node_value, base);
    demand.base = base / project.units.flow;
    project.hydraulics.demand_changed(project.node_at(node));
  });
}

int EN_getdemandpattern(EN_Project handle, int node, int category, int* out_pattern) {
  return answer(handle, out_pattern, [&](Project& project) { return demand_at(project, node, category).pattern + 1; });
}

int EN_setdemandpattern(EN_Project handle, int node, int category, int pattern) {
  return with_project(handle, [&](Project& project) {
    const Index junction = project.node_at(node);
    demand_at(project, node, category).pattern =
        optional_position(project.network.patterns, pattern, errc::undefined_pattern);
    project.hydraulics.demand_changed(junction);
  });
}

int EN_getdemandname(EN_Project handle, int node, int category, char* out_name) {
  return answer_text(handle, out_name,
                     [&](Project& project) { return truncated(demand_name_at(project, node, category), EN_MAXID); });
}

int EN_setdemandname(EN_Project handle, int node, int category, const char* name) {
  return with_project(handle,
                      [&](Project& project) { demand_name_at(project, node, category) = line_of(name, EN_MAXID); });
}

}  // extern "C"
}  // namespace loopflow::toolkit
