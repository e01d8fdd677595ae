#pragma once

// A model's options, with EPANET's defaults.

#include <array>
#include <limits>
#include <string>

#include "engine/model/types.hpp"

namespace loopflow {

constexpr double water_viscosity = 1.1e-5;       ///< ft2/s at 20 degrees C
constexpr double chlorine_diffusivity = 1.3e-8;  ///< ft2/s at 20 degrees C

struct HydraulicOptions {
  FlowUnit flow_unit = FlowUnit::gpm;
  PressureUnit pressure_unit = PressureUnit::psi;
  HeadLossFormula formula = HeadLossFormula::hazen_williams;
  double specific_gravity = 1;
  double viscosity = water_viscosity;

  int max_trials = 200;
  int extra_trials = -1;  ///< further trials with statuses frozen; negative to halt when unbalanced
  double accuracy = 0.001;
  double head_error_limit = 0;   ///< ft; 0 for none
  double flow_change_limit = 0;  ///< ft3/s; 0 for none
  int check_frequency = 2;
  int max_check = 10;
  double damp_limit = 0;
  double head_tolerance = 0.0005;  ///< ft, in status rules
  double flow_tolerance = 0.0001;  ///< ft3/s, in status rules
  double min_gradient = 1e-7;      ///< ft per ft3/s; below it a head loss is taken as linear

  DemandModel demand_model = DemandModel::demand_driven;
  double demand_multiplier = 1;
  Index default_pattern = no_index;
  double minimum_pressure = 0;     ///< ft
  double required_pressure = 0.1;  ///< ft
  double pressure_exponent = 0.5;
  double emitter_exponent = 0.5;
  bool emitter_backflow = true;

  /// EPANET 2.3 converts a pump's kW to hp twice, so that it delivers 1.34 times its rating; 2.2 does not.
  bool inflate_metric_power = true;

  /// The model sets `emitter_backflow` itself, as opposed to leaving it at its default.
  bool backflow_is_stated = false;
  /// Follow the physics in place of EPANET's habits, in water quality too, and control the error of the time step. It
  /// is no part of an .inp file.
  bool corrected = false;

  bool allows_backflow() const { return emitter_backflow && (backflow_is_stated || !corrected); }
  bool inflates_power() const { return inflate_metric_power && !corrected; }

  bool operator==(const HydraulicOptions&) const = default;
};

struct Times {
  Seconds duration = 0;
  Seconds hydraulic_step = 3600;
  Seconds quality_step = 360;
  Seconds rule_step = 360;
  Seconds pattern_step = 3600;
  Seconds pattern_start = 0;
  Seconds report_step = 3600;
  Seconds report_start = 0;
  Seconds start_clock_time = 0;
};

struct QualityOptions {
  QualityKind kind = QualityKind::none;
  std::string name = "Chemical";
  std::string unit = "mg/L";
  Index trace_node = no_index;
  double tolerance = 0.01;  ///< in the unit of Node::initial_quality
  double diffusivity = chlorine_diffusivity;
  double bulk_order = 1;
  double wall_order = 1;
  double tank_order = 1;
  double limiting_potential = 0;  ///< in the unit of Node::initial_quality
  // The defaults that the reader has already applied to each pipe and tank.
  double bulk_coefficient = 0;
  double wall_coefficient = 0;
  double roughness_correlation = 0;
};

struct EnergyOptions {
  double efficiency = 75;  ///< percent
  double price = 0;        ///< per kWh
  Index price_pattern = no_index;
  double demand_charge = 0;  ///< per peak kW
};

enum class StatusLevel : std::uint8_t { none, normal, full };
enum class Selection : std::uint8_t { none, all, listed };
enum class Statistic : std::uint8_t { series, average, minimum, maximum, range };

enum class Field : std::uint8_t {
  elevation,
  demand,
  head,
  pressure,
  quality,
  length,
  diameter,
  flow,
  velocity,
  head_loss,
  link_quality,
  status,
  setting,
  reaction,
  friction,
};
constexpr int field_count = 15;

struct FieldOptions {
  bool enabled = false;
  int precision = 2;
  double below = std::numeric_limits<double>::infinity();  ///< in the model's own units
  double above = -std::numeric_limits<double>::infinity();
};

struct ReportOptions {
  ReportOptions() {
    for (const Field shown : {Field::demand, Field::head, Field::pressure, Field::quality, Field::flow, Field::velocity,
                              Field::head_loss}) {
      field(shown).enabled = true;
    }
    field(Field::friction).precision = 3;
  }

  FieldOptions& field(Field which) { return fields[static_cast<std::size_t>(which)]; }
  const FieldOptions& field(Field which) const { return fields[static_cast<std::size_t>(which)]; }

  int page_size = 0;
  StatusLevel status = StatusLevel::none;
  bool summary = true;
  bool messages = true;
  bool energy = false;
  Selection nodes = Selection::none;
  Selection links = Selection::none;
  Statistic statistic = Statistic::series;
  std::array<FieldOptions, field_count> fields;
  std::string file;  ///< where the tables go, if not into the main report
};

enum class HydraulicsFileUse : std::uint8_t { none, use, save };

/// Files that a model names, besides the report's.
struct FileOptions {
  HydraulicsFileUse hydraulics_use = HydraulicsFileUse::none;
  std::string hydraulics;
  std::string map;
};

}  // namespace loopflow
