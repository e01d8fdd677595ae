#include "io/results/binary_reader.hpp"

#include <fmt/core.h>

#include <cstring>
#include <stdexcept>
#include <utility>

#include "engine/model/units.hpp"
#include "io/binary/format.hpp"

namespace loopflow {
namespace {

constexpr std::size_t out_title_bytes = 80;
constexpr std::size_t out_path_bytes = 260;
/// IDs have had room for 31 characters since version 2.00.11, and had room for 15 before.
constexpr std::array<std::size_t, 2> out_id_sizes{32, 16};

struct OutHeader {
  std::int32_t signature, version;
  std::int32_t nodes, tanks, links, pumps, valves;
  std::int32_t quality, trace_node, flow_unit, pressure_unit, statistic;
  std::int32_t report_start, report_step, duration;
};

struct OutPumpRecord {
  std::int32_t link;
  float usage, efficiency, intensity, mean_kilowatts, peak_kilowatts, cost_per_day;
};

struct OutTrailer {
  std::array<float, 4> reaction_rates;
  std::int32_t periods, warning, signature;
};

template <class Record>
Record record_at(std::string_view bytes, std::size_t offset) {
  Record record{};
  std::memcpy(&record, bytes.data() + offset, sizeof record);
  return record;
}

class BinaryResults : public ResultSet {
 public:
  BinaryResults(ResultBytes bytes, const std::string& name) : bytes_(std::move(bytes)) {
    contents_.name = name;
    contents_.is_binary = true;
    read_frame();
    prolog_ = bytes_.text(0, periods_offset(id_size_));
    read_options();
    read_ids(network().nodes, network().node_ids, header_.nodes);
    read_ids(network().links, network().link_ids, header_.links);
    read_topology();
    read_dimensions();
    read_energy();
    prolog_ = std::string();
  }

  void read(std::size_t index, Period& period) const override {
    bytes_.read(periods_offset(id_size_) + index * period_size(),
                {reinterpret_cast<char*>(period.values().data()), period_size()});
    period.time = contents_.times[index];
  }

 private:
  Network& network() { return contents_.network; }

  [[noreturn]] void refuse(std::string_view why) const {
    throw std::runtime_error(fmt::format("{} {}", contents_.name, why));
  }

  std::int32_t within(std::int32_t value, std::int32_t least, std::int32_t most, std::string_view what) const {
    if (value < least || value > most) refuse(fmt::format("is damaged: it gives {} for {}", value, what));
    return value;
  }

  template <class Enumeration>
  Enumeration enumerator(std::int32_t value, Enumeration last, std::string_view what) const {
    return static_cast<Enumeration>(within(value, 0, static_cast<std::int32_t>(last), what));
  }

  template <class Record>
  Record take() {
    return record_at<Record>(prolog_, std::exchange(position_, position_ + sizeof(Record)));
  }

  std::string take_text(std::size_t size) {
    const std::string_view field = std::string_view(prolog_).substr(std::exchange(position_, position_ + size), size);
    return std::string(field.substr(0, field.find('\0')));
  }

  std::size_t period_size() const {
    return sizeof(float) * (Period::node_fields * header_.nodes + Period::link_fields * header_.links);
  }

  std::size_t periods_offset(std::size_t id_size) const {
    constexpr std::size_t word = 4;
    const std::size_t texts = 3 * out_title_bytes + 2 * out_path_bytes + 2 * id_size;
    const std::size_t elements =
        (id_size + word) * header_.nodes + (id_size + 5 * word) * header_.links + 2 * word * header_.tanks;
    return sizeof(OutHeader) + texts + elements + sizeof(OutPumpRecord) * header_.pumps + word;
  }

  /// Checks the counts at both ends against the size, after which no read can leave the file.
  void read_frame() {
    constexpr std::int32_t most = std::numeric_limits<std::int32_t>::max();
    prolog_ = bytes_.text(0, sizeof(OutHeader));
    if (!starts_as_binary(prolog_)) refuse("is not an EPANET binary output file");
    const bool has_ends = bytes_.size() >= sizeof(OutHeader) + sizeof(OutTrailer);
    const auto trailer =
        has_ends ? record_at<OutTrailer>(bytes_.text(bytes_.size() - sizeof(OutTrailer), sizeof(OutTrailer)), 0)
                 : OutTrailer{};
    if (trailer.signature != epanet_magic_number) {
      refuse("is truncated: it lacks the closing record, so its run or its copying did not finish");
    }
    header_ = take<OutHeader>();
    contents_.node_count = within(header_.nodes, 1, most, "the number of nodes");
    contents_.link_count = within(header_.links, 0, most, "the number of links");
    within(header_.tanks, 0, header_.nodes, "the number of tanks");
    within(header_.pumps, 0, header_.links, "the number of pumps");
    const std::size_t periods = within(trailer.periods, 0, most, "the number of periods");

    const std::size_t end = bytes_.size() - sizeof(OutTrailer);
    for (const std::size_t id_size : out_id_sizes) {
      const std::size_t start = periods_offset(id_size);
      if (start <= end && (end - start) % period_size() == 0 && (end - start) / period_size() == periods) {
        id_size_ = id_size;
        list_times(periods);
        return;
      }
    }
    refuse(fmt::format("is truncated or damaged: {} bytes do not make {} periods of {} nodes and {} links",
                       bytes_.size(), periods, header_.nodes, header_.links));
  }

  void list_times(std::size_t periods) {
    network().report.statistic = enumerator(header_.statistic, Statistic::range, "the statistic");
    if (network().report.statistic != Statistic::series) {
      contents_.times.assign(within(static_cast<std::int32_t>(periods), 0, 1, "the periods of a statistic"), 0);
      return;
    }
    if (header_.report_start < 0 || (periods > 1 && header_.report_step <= 0))
      refuse("is damaged: its times do not advance");
    for (std::size_t i = 0; i < periods; ++i) {
      contents_.times.push_back(header_.report_start + static_cast<Seconds>(i) * header_.report_step);
    }
  }

  void read_options() {
    HydraulicOptions& options = network().hydraulics;
    options.flow_unit = enumerator(header_.flow_unit, FlowUnit::cms, "the flow unit");
    options.pressure_unit = enumerator(header_.pressure_unit, PressureUnit::feet, "the pressure unit");
    contents_.units = {options.flow_unit, options.pressure_unit, is_metric(options.flow_unit)};
    QualityOptions& quality = network().quality;
    quality.kind = enumerator(header_.quality, QualityKind::trace, "the kind of quality");
    if (quality.kind == QualityKind::trace) {
      quality.trace_node = within(header_.trace_node, 1, header_.nodes, "the traced node") - 1;
    }
    for (std::string& line : network().title) line = take_text(out_title_bytes);
    position_ += 2 * out_path_bytes;
    quality.name = take_text(id_size_);
    quality.unit = take_text(id_size_);
  }

  template <class Element>
  void read_ids(std::vector<Element>& elements, IdIndex& ids, Index count) {
    elements.resize(count);
    ids.reserve(count);
    for (Index i = 0; i < count; ++i) {
      elements[i].id = take_text(id_size_);
      if (ids.find(elements, elements[i].id) != no_index) refuse("is damaged: it has an ID twice");
      ids.insert(elements[i].id, i);
    }
  }

  void read_topology() {
    for (const auto end : {&Link::from, &Link::to}) {
      for (Link& link : network().links) link.*end = within(take<std::int32_t>(), 1, header_.nodes, "a link's end") - 1;
    }
    for (Link& link : network().links) {
      link.type = enumerator(take<std::int32_t>(), LinkType::pcv, "a link's type");
      if (link.type == LinkType::pump) link.pump.ensure();
    }
    network().junction_count = header_.nodes - header_.tanks;
    // The list of tanks tells nothing, since they follow the junctions in order.
    position_ += sizeof(std::int32_t) * header_.tanks;
    for (Index i = network().junction_count; i < header_.nodes; ++i) {
      Node& node = network().nodes[i];
      const auto area = take<float>();
      node.type = area == 0 ? NodeType::reservoir : NodeType::tank;
      if (node.type == NodeType::tank) node.tank.ensure().area = area;
    }
  }

  void read_dimensions() {
    const Units units(network());
    for (Node& node : network().nodes) node.elevation = take<float>() / units.length;
    for (Link& link : network().links) link.length = take<float>() / units.length;
    for (Link& link : network().links) link.diameter = take<float>() / units.diameter;
  }

  void read_energy() {
    for (Index i = 0; i < header_.pumps; ++i) {
      const auto pump = take<OutPumpRecord>();
      contents_.energy.push_back({within(pump.link, 1, header_.links, "a pump's link") - 1, pump.usage, pump.efficiency,
                                  pump.intensity, pump.mean_kilowatts, pump.peak_kilowatts, pump.cost_per_day});
    }
  }

  ResultBytes bytes_;
  /// All that comes before the periods, while it is read.
  std::string prolog_;
  OutHeader header_{};
  std::size_t id_size_ = 0;
  std::size_t position_ = 0;
};

}  // namespace

bool starts_as_binary(std::string_view bytes) {
  return bytes.size() >= sizeof epanet_magic_number && record_at<std::int32_t>(bytes, 0) == epanet_magic_number;
}

std::unique_ptr<ResultSet> read_binary_results(std::string_view bytes, const std::string& name,
                                               std::shared_ptr<const void> owner) {
  return read_binary_results(ResultBytes(bytes, std::move(owner)), name);
}

std::unique_ptr<ResultSet> read_binary_results(ResultBytes bytes, const std::string& name) {
  return std::make_unique<BinaryResults>(std::move(bytes), name);
}

}  // namespace loopflow
