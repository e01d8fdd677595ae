#include "io/binary/results_file.hpp"

#include <algorithm>

#include "engine/model/units.hpp"
#include "io/binary/format.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

// The file is a prolog that describes the network, the pumps' energy, the periods, and an epilog. The energy is known
// only at the end, so its place is kept and filled in then.

namespace loopflow {
namespace {

// Each includes the null that ends the text.
constexpr std::size_t title_field_bytes = 80;
constexpr std::size_t path_field_bytes = 260;
constexpr std::size_t id_field_bytes = 32;

void append_text_field(std::string& bytes, std::string_view text, std::size_t width) {
  text = truncated(text, width - 1);
  bytes.append(text).append(width - text.size(), '\0');
}

void append_counts_and_options(std::string& bytes, const Network& network, QualityKind quality) {
  constexpr int format_version = 20012;
  const DeviceCounts devices(network);
  for (const int word :
       {epanet_magic_number, format_version, network.node_count(), network.node_count() - network.junction_count,
        network.link_count(), devices.pumps, devices.valves, static_cast<int>(quality), network.quality.trace_node + 1,
        static_cast<int>(network.hydraulics.flow_unit), static_cast<int>(network.hydraulics.pressure_unit),
        static_cast<int>(network.report.statistic)}) {
    append_integer(bytes, word);
  }
  const Times& times = network.times;
  for (const Seconds time : {times.report_start, times.report_step, times.duration}) append_integer(bytes, time);
}

void append_names(std::string& bytes, const Network& network, const std::string& input_path) {
  for (const std::string& line : network.title) append_text_field(bytes, line, title_field_bytes);
  append_text_field(bytes, input_path, path_field_bytes);
  append_text_field(bytes, network.report.file, path_field_bytes);
  append_text_field(bytes, quality_heading(network), id_field_bytes);
  append_text_field(bytes, unit_label(network, Field::quality), id_field_bytes);
}

std::string energy_section(const EnergyUse& energy, double demand_charge) {
  std::string bytes;
  for (const PumpEnergy& pump : energy.pumps) {
    append_integer(bytes, pump.link + 1);
    for (const double value :
         {pump.usage, pump.efficiency, pump.intensity, pump.mean_kilowatts, pump.peak_kilowatts, pump.cost_per_day}) {
      append_real(bytes, value);
    }
  }
  append_real(bytes, energy.peak_kilowatts * demand_charge);
  return bytes;
}

}  // namespace

EnergyUse idle_pumps(const Network& network) {
  EnergyUse energy;
  for (Index link = 0; link < network.link_count(); ++link) {
    if (network.links[link].type == LinkType::pump) energy.pumps.push_back({.link = link});
  }
  return energy;
}

ResultsFile::ResultsFile(File& file, const Network& network, const std::string& input_path, bool with_quality)
    : file_(&file),
      node_count_(network.node_count()),
      link_count_(network.link_count()),
      times_(network.times),
      demand_charge_(network.energy.demand_charge),
      energy_(idle_pumps(network)) {
  if (network.report.statistic != Statistic::series) statistic_.emplace(network, network.report.statistic);
  append_counts_and_options(pending_, network, with_quality ? network.quality.kind : QualityKind::none);
  append_names(pending_, network, input_path);
  append_elements(network);
  energy_offset_ = size();
  pending_ += energy_section(energy_, demand_charge_);
  periods_offset_ = size();
}

void ResultsFile::append_elements(const Network& network) {
  const Units units(network);
  const std::span<const Node> fixed_heads = std::span(network.nodes).subspan(network.junction_count);
  const auto for_each = [this](const auto& elements, const auto& append_one) {
    for (const auto& element : elements) {
      append_one(element);
      if (pending_.size() >= write_buffer_bytes) flush();
    }
  };
  const auto append_id = [this](const auto& element) {
    append_text_field(pending_, element.id.size() > max_short_id ? short_id(element.id) : element.id, id_field_bytes);
  };
  for_each(network.nodes, append_id);
  for_each(network.links, append_id);
  for_each(network.links, [&](const Link& link) { append_integer(pending_, link.from + 1); });
  for_each(network.links, [&](const Link& link) { append_integer(pending_, link.to + 1); });
  for_each(network.links, [&](const Link& link) { append_integer(pending_, static_cast<int>(link.type)); });
  for (Index node = network.junction_count; node < node_count_; ++node) append_integer(pending_, node + 1);
  // Areas alone stay in the engine's unit.
  for_each(fixed_heads, [&](const Node& node) { append_real(pending_, node.tank ? node.tank->area : 0); });
  for_each(network.nodes, [&](const Node& node) { append_real(pending_, node.elevation * units.length); });
  for_each(network.links, [&](const Link& link) { append_real(pending_, link.length * units.length); });
  for_each(network.links, [&](const Link& link) {
    append_real(pending_, link.type == LinkType::pump ? 0 : link.diameter * units.diameter);
  });
}

void ResultsFile::on_period(const Period& period) {
  if (statistic_) {
    statistic_->on_period(period);
  } else {
    append(period);
  }
}

void ResultsFile::append(const Period& period) {
  const std::string_view bytes = bytes_of(period.values());
  reserve_for(bytes.size());
  // Beyond this size, a call of its own costs less than a copy.
  constexpr std::size_t large_period_bytes = write_buffer_bytes / 4;
  if (bytes.size() >= large_period_bytes) {
    flush();
    file_->write(bytes);
    written_ += bytes.size();
  } else {
    pending_ += bytes;
    if (pending_.size() >= write_buffer_bytes) flush();
  }
  ++period_count_;
}

void ResultsFile::reserve_for(std::size_t period_bytes) {
  constexpr std::uint64_t reserve_ahead_bytes = 32 << 20;
  if (statistic_ || size() + period_bytes <= reserved_) return;
  const Seconds periods = (times_.duration - times_.report_start) / times_.report_step + 1;
  const std::uint64_t remaining = std::max<Seconds>(periods - period_count_, 1) * period_bytes;
  reserved_ = size() + std::clamp<std::uint64_t>(reserve_ahead_bytes, std::min<std::uint64_t>(period_bytes, remaining),
                                                 remaining);
  if (reserved_ > write_buffer_bytes) file_->reserve(reserved_);
}

void ResultsFile::flush() {
  file_->write(pending_);
  written_ += pending_.size();
  pending_.clear();
}

void ResultsFile::finish(const EnergyUse& energy, const ReactionTotals& reactions, int warning) {
  if (statistic_) append(statistic_->result());
  statistic_.reset();
  const double hours = times_.duration > 0 ? static_cast<double>(times_.duration) / seconds_per_hour : 1;
  for (const double mass : {reactions.bulk, reactions.wall, reactions.tank, reactions.source}) {
    append_real(pending_, mass / hours);
  }
  for (const int word : {period_count_, warning, epanet_magic_number}) append_integer(pending_, word);
  flush();
  if (reserved_ > written_) file_->truncate(written_);

  if (energy.pumps.size() != energy_.pumps.size()) return;
  energy_ = energy;
  file_->write_at(energy_offset_, energy_section(energy_, demand_charge_));
}

void ResultsFile::read_period(int index, Period& period) const {
  const std::span<float> values = period.values();
  file_->read_at(periods_offset_ + index * values.size_bytes(), writable_bytes_of(values));
  period.time = times_.report_start + index * times_.report_step;
}

}  // namespace loopflow
