#include "io/labels/labels.hpp"

#include <fmt/compile.h>

#include <array>

#include "engine/model/units.hpp"
#include "platform/clock.hpp"

namespace loopflow {
namespace {

template <class Enum>
std::string_view label_among(Enum value, std::initializer_list<std::string_view> labels) {
  return labels.begin()[static_cast<std::size_t>(value)];
}

std::string_view quality_unit_label(const QualityOptions& quality) {
  return label_among(quality.kind, {"", quality.unit, "hrs", "% from"});
}

}  // namespace

std::string clock_label(Seconds time) {
  return fmt::format(FMT_COMPILE("{}:{:02}:{:02}"), time / seconds_per_hour, time % seconds_per_hour / 60, time % 60);
}

std::string date_label() {
  constexpr int first_year = 1900;
  const std::tm local = local_time();
  return fmt::format(
      "{} {} {:2} {:02}:{:02}:{:02} {}", label_among(local.tm_wday, {"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"}),
      label_among(local.tm_mon, {"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"}),
      local.tm_mday, local.tm_hour, local.tm_min, local.tm_sec, first_year + local.tm_year);
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string_view node_type_label(NodeType type) { return label_among(type, {"Junction", "Reservoir", "Tank"}); }

std::string_view link_type_label(LinkType type) {
  return label_among(type, {"CV", "Pipe", "Pump", "PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV"});
}

std::string_view status_label(LinkStatus status) {
  return label_among(
      status, {"closed because cannot deliver head", "temporarily closed", "closed", "open", "active",
               "open but exceeds maximum flow", "open but cannot deliver flow", "open but cannot deliver pressure"});
}

std::string_view plain_status_label(LinkStatus status) {
  if (is_closed(status)) return status_label(LinkStatus::closed);
  return status_label(status == LinkStatus::active ? status : LinkStatus::open);
}

std::string_view field_label(Field field) {
  return label_among(field, {"Elevation", "Demand", "Head", "Pressure", "Quality", "Length", "Diameter", "Flow",
                             "Velocity", "Headloss", "Quality", "State", "Setting", "Reaction", "F-Factor"});
}

std::string unit_label(const Network& network, Field field) {
  const HydraulicOptions& options = network.hydraulics;
  const bool metric = is_metric(options.flow_unit);
  switch (field) {
    case Field::elevation:
    case Field::head:
    case Field::length: return metric ? "m" : "ft";
    case Field::demand:
    case Field::flow:
      return std::string(label_among(
          options.flow_unit, {"cfs", "gpm", "mgd", "Imgd", "a-f/d", "L/s", "Lpm", "ML/d", "m3/h", "m3/d", "m3/s"}));
    case Field::pressure:
      return std::string(label_among(options.pressure_unit, {"PSI", "KPA", "METERS", "BAR", "FEET"}));
    case Field::quality: return std::string(quality_unit_label(network.quality));
    case Field::diameter: return metric ? "mm" : "in";
    case Field::velocity: return metric ? "m/s" : "fps";
    case Field::head_loss: return metric ? "/1000m" : "/1000ft";
    case Field::reaction: return network.quality.kind == QualityKind::chemical ? network.quality.unit + "/day" : "";
    default: return "";
  }
}

std::string quality_heading(const Network& network) {
  const QualityOptions& quality = network.quality;
  return std::string(label_among(quality.kind, {quality.name, quality.name, "AGE", "% from"}));
}

std::string quality_subheading(const Network& network) {
  const QualityOptions& quality = network.quality;
  if (quality.kind == QualityKind::trace && quality.trace_node != no_index) return network.nodes[quality.trace_node].id;
  return quality.kind == QualityKind::age ? "hrs" : quality.unit;
}

std::string typed_link_name(const Network& network, Index link) {
  return fmt::format("{} {}", link_type_label(network.links[link].type), network.links[link].id);
}

}  // namespace loopflow
