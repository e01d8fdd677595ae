#pragma once

// Nodes, links, patterns and curves. Values are in feet, cubic feet and seconds, as in EPANET, whose thresholds and
// rounded constants are defined in those units; see units.hpp.

#include <optional>
#include <string>
#include <vector>

#include "engine/model/boxed.hpp"
#include "engine/model/types.hpp"

namespace loopflow {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

struct Notes {
  std::string comment;
  std::string tag;

  bool operator==(const Notes&) const = default;
};

struct Demand {
  double base = 0;           ///< ft3/s
  Index pattern = no_index;  ///< without one, the default pattern applies
  Boxed<std::string> category;

  bool operator==(const Demand&) const = default;
};

struct QualitySource {
  SourceType type = SourceType::concentration;
  double strength = 0;  ///< as the user gives it: concentration, or mass per minute
  Index pattern = no_index;

  bool operator==(const QualitySource&) const = default;
};

/// EPANET works out a tank's head from its volume, and rounding can leave it just inside a limit that the volume has
/// reached. The tank is then never seen to be full, or empty.
struct MissedLimits {
  bool top = false;
  bool bottom = false;

  bool operator==(const MissedLimits&) const = default;
};

struct Tank {
  double initial_head = 0;  ///< ft, elevation included
  double min_head = 0;
  double max_head = 0;
  double area = 0;        ///< ft2; with a volume curve, the mean over the curve
  double min_volume = 0;  ///< ft3
  Index volume_curve = no_index;
  bool can_overflow = false;
  MixingModel mixing = MixingModel::complete;
  double mixing_fraction = 1;
  double bulk_coefficient = 0;  ///< per second
  MissedLimits missed_limits;   ///< known only for dimensions that were read from a file

  bool operator==(const Tank&) const = default;
};

struct Node {
  std::string id;
  NodeType type = NodeType::junction;
  bool reported = false;          ///< listed in [REPORT]
  Index head_pattern = no_index;  ///< reservoirs
  double elevation = 0;           ///< ft; a reservoir's head
  std::vector<Demand> demands;    ///< junctions
  double emitter = 0;             ///< ft3/s at 1 ft of pressure head
  double initial_quality = 0;     ///< a chemical's mass per ft3, hours or percent
  Boxed<Tank> tank;               ///< present exactly when the type is `tank`
  Boxed<QualitySource> source;
  std::optional<Point> position;
  Boxed<Notes> notes;

  bool operator==(const Node&) const = default;
};

struct Pump {
  Index head_curve = no_index;  ///< takes precedence over `power`
  double power = 0;             ///< hp
  Index speed_pattern = no_index;
  Index efficiency_curve = no_index;
  Index price_pattern = no_index;
  double price = 0;  ///< per kWh; 0 for the global price

  bool operator==(const Pump&) const = default;
};

struct Link {
  std::string id;
  Index from = no_index;
  Index to = no_index;
  LinkType type = LinkType::pipe;
  LinkStatus initial_status = LinkStatus::open;  ///< closed, open or, for a valve that follows its setting, active
  bool reported = false;                         ///< listed in [REPORT]
  Index curve = no_index;                        ///< a GPV's head loss or a PCV's characteristic
  double length = 0;                             ///< ft
  double diameter = 0;                           ///< ft
  double roughness = 0;                          ///< Hazen-Williams C, Manning n, or Darcy-Weisbach height in ft
  double minor_loss = 0;                         ///< velocity heads
  /// A pump's speed; ft for a PRV, PSV or PBV; ft3/s for an FCV; velocity heads for a TCV; percent open for a PCV.
  double initial_setting = 0;
  double bulk_coefficient = 0;  ///< per second
  double wall_coefficient = 0;  ///< per second, with lengths in the model's own unit
  double leak_area = 0;         ///< mm2 per 100 ft of pipe
  double leak_expansion = 0;    ///< mm2 per m of pressure head, per 100 ft of pipe
  Boxed<Pump> pump;             ///< present exactly when the type is `pump`
  std::vector<Point> vertices;
  Boxed<Notes> notes;

  bool operator==(const Link&) const = default;
};

struct Pattern {
  std::string id;
  std::vector<double> factors;
  std::string comment;
};

/// Points are in the model's own units, since one curve may serve as several kinds.
struct Curve {
  std::string id;
  CurveType type = CurveType::generic;
  std::vector<double> x;
  std::vector<double> y;
  std::string comment;

  bool operator==(const Curve&) const = default;
};

}  // namespace loopflow
