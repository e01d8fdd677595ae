#include "io/binary/hydraulics_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "engine/model/error.hpp"
#include "io/binary/format.hpp"

// After the header, each step is: time; outflows; heads; flows; statuses; settings; the time until the next step.

namespace loopflow {
namespace {

using HydraulicsHeader = std::array<std::int32_t, 8>;

HydraulicsHeader hydraulics_header(const Network& network) {
  constexpr std::int32_t format_version = 201;
  const DeviceCounts devices(network);
  return {epanet_magic_number,
          format_version,
          network.node_count(),
          network.link_count(),
          network.node_count() - network.junction_count,
          devices.pumps,
          devices.valves,
          static_cast<std::int32_t>(network.times.duration)};
}

std::string describe_header(const HydraulicsHeader& header) {
  return fmt::format("{} nodes, {} links, {} tanks and reservoirs, {} pumps, {} valves and a duration of {} s",
                     header[2], header[3], header[4], header[5], header[6], header[7]);
}

}  // namespace

HydraulicsWriter::HydraulicsWriter(File& file, const Network& network)
    : file_(&file), pending_(bytes_of(hydraulics_header(network))) {}

void HydraulicsWriter::write(const HydraulicSnapshot& step) {
  constexpr char end_mark = 0x1A;
  append_integer(pending_, step.time);
  pending_.append(bytes_of(step.outflow)).append(bytes_of(step.head)).append(bytes_of(step.flow));
  statuses_.resize(step.status.size());
  std::transform(step.status.begin(), step.status.end(), statuses_.begin(),
                 [](LinkStatus status) { return static_cast<float>(status); });
  pending_.append(bytes_of(statuses_)).append(bytes_of(step.setting));
  append_integer(pending_, step.duration);
  if (step.duration == 0) pending_ += end_mark;
  if (step.duration == 0 || pending_.size() >= write_buffer_bytes) flush();
}

void HydraulicsWriter::flush() {
  file_->write(pending_);
  pending_.clear();
}

HydraulicsReader::HydraulicsReader(const File& file, const Network& network)
    : file_(&file),
      offset_(sizeof(HydraulicsHeader)),
      record_(2 + 2 * network.nodes.size() + 3 * network.links.size()) {
  constexpr int file_does_not_match = 306;
  const HydraulicsHeader expected = hydraulics_header(network);
  HydraulicsHeader header{};
  if (file.size() >= sizeof header) file.read_at(0, writable_bytes_of(header));
  if (header[0] != expected[0] || header[1] != expected[1]) {
    throw Error(file_does_not_match, file.name() + " is not a hydraulics file");
  }
  if (header != expected) {
    throw Error(file_does_not_match, fmt::format("{} has {}; the model has {}", file.name(), describe_header(header),
                                                 describe_header(expected)));
  }
}

void HydraulicsReader::read(HydraulicSnapshot& step) {
  const auto require = [&](bool sound) {
    if (!sound)
      throw Error(hydraulics_role.read_error, fmt::format("{} is damaged at {} s", file_->name(), next_time_));
  };
  file_->read_at(offset_, writable_bytes_of(record_));
  step.time = std::bit_cast<std::int32_t>(record_.front());
  step.duration = std::bit_cast<std::int32_t>(record_.back());
  require(step.time == next_time_ && step.duration >= 0);
  require(std::all_of(record_.begin() + 1, record_.end() - 1, [](float value) { return std::isfinite(value); }));

  const float* next = record_.data() + 1;
  for (std::vector<float>* values : {&step.outflow, &step.head, &step.flow}) {
    std::copy_n(next, values->size(), values->begin());
    next += values->size();
  }
  for (LinkStatus& status : step.status) {
    require(*next >= 0 && *next <= static_cast<float>(LinkStatus::cannot_deliver_pressure));
    status = static_cast<LinkStatus>(static_cast<int>(*next++));
  }
  std::copy_n(next, step.setting.size(), step.setting.begin());

  offset_ += bytes_of(record_).size();
  next_time_ += step.duration;
}

}  // namespace loopflow
