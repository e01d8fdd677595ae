// Analysis options, units, and the kind of water quality.

#include <limits>

#include "engine/model/editing/unit_changes.hpp"
#include "toolkit/api/arguments.hpp"
#include "toolkit/api/guard.hpp"
#include "toolkit/api/property.hpp"

namespace loopflow::toolkit {
namespace {

using Option = Property<Project&>;
using OptionTable = PropertyTable<Project&, EN_STATUS_REPORT + 1>;

void require_option_value(bool condition) { require(condition, errc::bad_option_value); }

// The option groups, by the type of which an option is a member.
template <class Value>
Value& option_in(Network& network, Value HydraulicOptions::*member) {
  return network.hydraulics.*member;
}
template <class Value>
Value& option_in(Network& network, Value QualityOptions::*member) {
  return network.quality.*member;
}
template <class Value>
Value& option_in(Network& network, Value EnergyOptions::*member) {
  return network.energy.*member;
}

// The ranges of options, beyond the rule that none is negative.
bool any_value(double /*value*/) { return true; }
bool is_positive(double value) { return value > 0; }
bool is_zero_or_one(double value) { return value == 0 || value == 1; }
bool fits_count(double value) { return value <= std::numeric_limits<int>::max() / 2.0; }
bool is_trial_count(double value) { return value >= 1 && fits_count(value); }
bool is_accuracy(double value) { return value >= 1e-8 && value <= 0.1; }
bool is_efficiency(double value) { return value > 1 && value <= 100; }

/// An option that is stored as it is given.
template <auto Member, bool (*InRange)(double) = any_value>
constexpr Option plain_option() {
  return {[](Project& project) { return static_cast<double>(option_in(project.network, Member)); },
          [](Project& project, double value) {
            require_option_value(InRange(value));
            auto& option = option_in(project.network, Member);
            option = static_cast<std::remove_reference_t<decltype(option)>>(value);
          }};
}

/// An option that is stored in the engine's units.
template <auto Member, double Units::*Unit>
constexpr Option measured_option() {
  return {[](Project& project) { return option_in(project.network, Member) * project.units.*Unit; },
          [](Project& project, double value) { option_in(project.network, Member) = value / project.units.*Unit; }};
}

template <auto Member>
constexpr Option pattern_option() {
  return {[](Project& project) { return 1.0 + option_in(project.network, Member); },
          [](Project& project, double value) {
            option_in(project.network, Member) =
                optional_position(project.network.patterns, rounded(value), errc::undefined_pattern);
          }};
}

constexpr void add_convergence_options(OptionTable& table) {
  table[EN_TRIALS] = plain_option<&HydraulicOptions::max_trials, is_trial_count>();
  table[EN_ACCURACY] = plain_option<&HydraulicOptions::accuracy, is_accuracy>();
  table[EN_HEADERROR] = measured_option<&HydraulicOptions::head_error_limit, &Units::length>();
  table[EN_FLOWCHANGE] = measured_option<&HydraulicOptions::flow_change_limit, &Units::flow>();
  table[EN_UNBALANCED] = plain_option<&HydraulicOptions::extra_trials, fits_count>();
  table[EN_CHECKFREQ] = plain_option<&HydraulicOptions::check_frequency, fits_count>();
  table[EN_MAXCHECK] = plain_option<&HydraulicOptions::max_check, fits_count>();
  table[EN_DAMPLIMIT] = plain_option<&HydraulicOptions::damp_limit>();
}

constexpr void add_physical_options(OptionTable& table) {
  table[EN_DEMANDMULT] = plain_option<&HydraulicOptions::demand_multiplier>();
  table[EN_DEMANDPATTERN] = pattern_option<&HydraulicOptions::default_pattern>();
  table[EN_SP_GRAVITY] = plain_option<&HydraulicOptions::specific_gravity, is_positive>();
  table[EN_EMITBACKFLOW] = {
      [](Project& project) { return static_cast<double>(project.network.hydraulics.allows_backflow()); },
      [](Project& project, double value) {
        require_option_value(is_zero_or_one(value));
        project.network.hydraulics.emitter_backflow = value == 1;
        project.network.hydraulics.backflow_is_stated = true;
      }};
  table[EN_EMITEXPON] = {[](Project& project) { return project.network.hydraulics.emitter_exponent; },
                         [](Project& project, double value) {
                           require_option_value(value > 0);
                           change_emitter_exponent(project.network, value);
                         }};
  table[EN_SP_VISCOS] = {[](Project& project) { return project.network.hydraulics.viscosity / water_viscosity; },
                         [](Project& project, double value) {
                           require_option_value(value > 0);
                           project.network.hydraulics.viscosity = value * water_viscosity;
                         }};
  table[EN_HEADLOSSFORM] = {[](Project& project) { return number_of(project.network.hydraulics.formula); },
                            [](Project& project, double value) {
                              require(!project.hydraulics.is_open(), errc::solver_active);
                              project.network.hydraulics.formula =
                                  enumerator(rounded(value), HeadLossFormula::chezy_manning, errc::bad_option_value);
                              project.hydraulics.discard_simulation();
                            }};
}

constexpr void add_quality_options(OptionTable& table) {
  table[EN_TOLERANCE] = measured_option<&QualityOptions::tolerance, &Units::quality>();
  table[EN_CONCENLIMIT] = measured_option<&QualityOptions::limiting_potential, &Units::quality>();
  table[EN_BULKORDER] = plain_option<&QualityOptions::bulk_order>();
  table[EN_WALLORDER] = plain_option<&QualityOptions::wall_order, is_zero_or_one>();
  table[EN_TANKORDER] = plain_option<&QualityOptions::tank_order>();
  table[EN_SP_DIFFUS] = {
      [](Project& project) { return project.network.quality.diffusivity / chlorine_diffusivity; },
      [](Project& project, double value) { project.network.quality.diffusivity = value * chlorine_diffusivity; }};
}

constexpr void add_energy_options(OptionTable& table) {
  table[EN_GLOBALEFFIC] = plain_option<&EnergyOptions::efficiency, is_efficiency>();
  table[EN_GLOBALPRICE] = plain_option<&EnergyOptions::price>();
  table[EN_GLOBALPATTERN] = pattern_option<&EnergyOptions::price_pattern>();
  table[EN_DEMANDCHARGE] = plain_option<&EnergyOptions::demand_charge>();
}

constexpr void add_report_options(OptionTable& table) {
  table[EN_PRESS_UNITS] = {
      [](Project& project) { return number_of(project.network.hydraulics.pressure_unit); },
      [](Project& project, double value) {
        // EPANET answers an unknown unit with the code for a pattern.
        change_pressure_unit(project.network, enumerator(rounded(value), PressureUnit::feet, errc::undefined_pattern));
      }};
  table[EN_STATUS_REPORT] = {[](Project& project) { return number_of(project.network.report.status); },
                             [](Project& project, double value) {
                               project.network.report.status =
                                   enumerator(rounded(value), StatusLevel::full, errc::bad_option_value);
                             }};
}

constexpr OptionTable analysis_options = [] {
  OptionTable table;
  add_convergence_options(table);
  add_physical_options(table);
  add_quality_options(table);
  add_energy_options(table);
  add_report_options(table);
  return table;
}();

/// The simulation reads the other options afresh at each step.
bool is_built_into_solver(int option) {
  return option == EN_EMITEXPON || option == EN_EMITBACKFLOW || option == EN_SP_VISCOS || option == EN_DEMANDPATTERN;
}

struct TrackedQuantity {
  std::string_view name;
  std::string_view unit;
};

TrackedQuantity tracked_quantity(const QualityOptions& quality) {
  switch (quality.kind) {
    case QualityKind::chemical: return {quality.name, quality.unit};
    case QualityKind::age: return {"AGE", "hrs"};
    case QualityKind::trace: return {"TRACE", "% from"};
    case QualityKind::none: break;
  }
  return {};
}

}  // namespace

extern "C" {

int EN_getoption(EN_Project handle, int option, double* out_value) {
  return answer(handle, out_value, [&](Project& project) { return analysis_options.getter(option)(project); });
}

int EN_setoption(EN_Project handle, int option, double value) {
  return with_project(handle, [&](Project& project) {
    require_option_value(std::isfinite(value) && (value >= 0 || option == EN_UNBALANCED));
    analysis_options.setter(option)(project, std::max(value, -1.0));
    project.units = Units(project.network);
    project.quality.network_changed();
    if (is_built_into_solver(option)) project.hydraulics.network_changed();
  });
}

int EN_getflowunits(EN_Project handle, int* out_units) {
  const auto units = [](Project& project) { return project.network.hydraulics.flow_unit; };
  return answer(handle, out_units, units, -1);
}

int EN_setflowunits(EN_Project handle, int units) {
  return with_project(handle, [&](Project& project) {
    change_flow_unit(project.network, enumerator(units, FlowUnit::cms));
    project.units = Units(project.network);
    project.quality.network_changed();
    project.hydraulics.network_changed();
  });
}

int EN_getqualtype(EN_Project handle, int* out_type, int* out_trace_node) {
  clear_outputs(out_type, out_trace_node);
  return with_project(handle, [&](Project& project) {
    const QualityOptions& quality = project.network.quality;
    output(out_type) = static_cast<int>(quality.kind);
    output(out_trace_node) = quality.kind == QualityKind::trace ? project.index_of_node(quality.trace_node) : 0;
  });
}

int EN_getqualinfo(EN_Project handle, int* out_type, char* out_name, char* out_unit, int* out_trace_node) {
  clear_outputs(out_name, out_unit);
  if (const int code = EN_getqualtype(handle, out_type, out_trace_node)) return code;
  return with_project(handle, [&](Project& project) {
    const TrackedQuantity tracked = tracked_quantity(project.network.quality);
    output_text(out_name, truncated(tracked.name, EN_MAXID));
    output_text(out_unit, truncated(tracked.unit, EN_MAXID));
  });
}

int EN_setqualtype(EN_Project handle, int type, const char* name, const char* unit, const char* trace_node) {
  return with_project(handle, [&](Project& project) {
    require(!project.quality.is_open(), errc::solver_active);
    Network& network = project.network;
    const QualityKind kind = enumerator(type, QualityKind::trace);
    const Index traced = kind == QualityKind::trace ? find_id(network.nodes, network.node_ids, trace_node) : no_index;
    require(kind != QualityKind::trace || traced != no_index, errc::undefined_trace_node);
    change_quality_kind(network, kind);
    network.quality.trace_node = traced;
    if (kind == QualityKind::chemical) {
      network.quality.name = line_of(name, EN_MAXID);
      network.quality.unit = line_of(unit, EN_MAXID);
    }
    project.units = Units(network);
  });
}

}  // extern "C"
}  // namespace loopflow::toolkit
