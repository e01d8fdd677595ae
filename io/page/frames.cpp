// A value is rounded to the decimals that the page shows. The second run's is taken relative to the first's, and each
// relative to the period before. What is left is mostly small or zero, and is written as variable-length integers:
// an odd one n stands for (n - 1) / 2 zeros, and an even one for the change n / 4, negative if n / 2 is odd.

#include "io/page/frames.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/export/quantities.hpp"

namespace loopflow {
namespace {

/// Stands for a value that is unlisted or not finite. All sums stay exact in JavaScript's doubles.
constexpr std::int64_t absent_count = std::int64_t{1} << 48;
constexpr double largest_count = 0x1p46;

std::string to_base64(const std::vector<std::uint8_t>& bytes) {
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < count; ++i) group |= std::uint32_t{bytes[at + i]} << (16 - 8 * i);
    for (std::size_t i = 0; i <= count; ++i) text[at / 3 * 4 + i] = alphabet[(group >> (18 - 6 * i)) & 63];
  }
  return text;
}

class ChangeCoder {
 public:
  void add(std::int64_t change) {
    if (change == 0) {
      ++zeros_;
      return;
    }
    end_zeros();
    put(4 * static_cast<std::uint64_t>(std::abs(change)) + (change < 0 ? 2 : 0));
  }

  std::string finish() {
    end_zeros();
    return to_base64(bytes_);
  }

 private:
  void end_zeros() {
    if (zeros_ > 0) put(2 * zeros_ + 1);
    zeros_ = 0;
  }

  void put(std::uint64_t number) {
    constexpr std::uint64_t more = 128;
    for (; number >= more; number /= more) bytes_.push_back(static_cast<std::uint8_t>(more + number % more));
    bytes_.push_back(static_cast<std::uint8_t>(number));
  }

  std::vector<std::uint8_t> bytes_;
  std::uint64_t zeros_ = 0;
};

std::int64_t to_count_of(float value, double scale) {
  if (!std::isfinite(value)) return absent_count;
  return std::llrint(std::clamp(value * scale, -largest_count, largest_count));
}

/// `base` is empty, or the frames that these are taken relative to.
std::string coded_frames(const std::vector<std::span<const float>>& frames,
                         const std::vector<std::span<const float>>& base, double scale) {
  ChangeCoder coder;
  std::vector<std::int64_t> before;
  for (std::size_t frame = 0; frame < frames.size(); ++frame) {
    before.resize(frames[frame].size());
    for (std::size_t i = 0; i < before.size(); ++i) {
      std::int64_t count = to_count_of(frames[frame][i], scale);
      if (!base.empty() && count != absent_count) count -= to_count_of(base[frame][i], scale) % absent_count;
      coder.add(count - std::exchange(before[i], count));
    }
  }
  return coder.finish();
}

/// Flows and concentrations come in any size, so they get six digits of their largest value.
int shown_decimals(Field field, const std::vector<std::vector<float>>& periods) {
  constexpr int usual = 3;
  constexpr int digits = 6;
  constexpr int fewest = 2;
  constexpr int most = 9;
  if (field == Field::status) return 0;
  if (field != Field::flow && field != Field::demand && !is_quality_field(field)) return usual;
  float largest = 0;
  for (const std::vector<float>& values : periods) {
    for (const float value : values) largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : largest;
  }
  if (largest == 0) return usual;
  const int decimals = std::clamp(digits - 1 - static_cast<int>(std::floor(std::log10(largest))), fewest, most);
  return is_quality_field(field) ? std::max(decimals - 2, usual) : decimals;
}

std::size_t packed_size(const PackedFrames& frames) {
  std::size_t size = 0;
  for (const PackedSeries& series : frames.series) {
    for (const std::string& run : series.runs) size += run.size();
  }
  return size;
}

}  // namespace

PageFrames::PageFrames(const Network& network, std::size_t run_count, std::size_t period_count) {
  // More than this many values in a run would not fit the page's size anyway.
  constexpr std::size_t most_values = 20'000'000;
  constexpr std::size_t most_periods = 10'000;
  std::size_t values_per_period = 0;
  for (const Field field : result_fields(network)) {
    if (field > Field::status) continue;
    series_.push_back(
        {field, std::vector<std::vector<std::vector<float>>>(run_count), std::vector<Extremes>(run_count)});
    values_per_period += is_node_field(field) ? network.nodes.size() : network.links.size();
  }
  stride_ = 1 + std::max(values_per_period * period_count / most_values, period_count / most_periods);
}

void PageFrames::Extremes::add(std::span<const float> values, bool by_size) {
  lowest.resize(values.size(), HUGE_VALF);
  highest.resize(values.size(), -HUGE_VALF);
  sums.resize(values.size());
  counts.resize(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i])) continue;
    const float value = by_size ? std::abs(values[i]) : values[i];
    lowest[i] = std::min(lowest[i], value);
    highest[i] = std::max(highest[i], value);
    sums[i] += value;
    ++counts[i];
  }
}

std::vector<float> PageFrames::Extremes::means() const {
  std::vector<float> result(sums.size(), NAN);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (counts[i] > 0) result[i] = static_cast<float>(sums[i] / counts[i]);
  }
  return result;
}

void PageFrames::add(std::span<const Period* const> periods) {
  const bool is_kept = period_count_++ % stride_ == 0;
  if (is_kept) times_.push_back(periods.front()->time);
  for (Series& series : series_) {
    for (std::size_t run = 0; run < periods.size(); ++run) {
      const std::span<const float> values = (*periods[run])[series.field];
      series.extremes[run].add(values, series.field == Field::flow);
      if (is_kept) series.values[run].emplace_back(values.begin(), values.end());
    }
  }
}

PackedFrames PageFrames::pack(std::size_t budget) const {
  for (std::size_t step = 1;;) {
    PackedFrames packed = pack_every(step);
    const std::size_t size = packed_size(packed);
    if (size <= budget || packed.times.size() <= 1) return packed;
    step = std::max(step + 1, step * size / std::max<std::size_t>(budget, 1));
  }
}

PackedFrames PageFrames::pack_every(std::size_t step) const {
  PackedFrames packed{.stride = stride_ * std::min(step, std::max<std::size_t>(times_.size(), 1))};
  for (std::size_t period = 0; period < times_.size(); period += step) packed.times.push_back(times_[period]);
  for (const Series& series : series_) {
    PackedSeries& result =
        packed.series.emplace_back(PackedSeries{series.field, shown_decimals(series.field, series.values[0])});
    const double scale = std::pow(10.0, result.decimals);
    std::vector<std::vector<float>> means;
    for (const Extremes& extremes : series.extremes) means.push_back(extremes.means());
    const auto frames_of = [&](std::size_t run) {
      std::vector<std::span<const float>> frames;
      for (std::size_t period = 0; period < times_.size(); period += step)
        frames.emplace_back(series.values[run][period]);
      if (frames.size() < period_count_)
        frames.insert(frames.end(), {series.extremes[run].lowest, series.extremes[run].highest, means[run]});
      return frames;
    };
    const std::vector<std::span<const float>> first = frames_of(0);
    result.runs.push_back(coded_frames(first, {}, scale));
    for (std::size_t run = 1; run < series.values.size(); ++run)
      result.runs.push_back(coded_frames(frames_of(run), first, scale));
  }
  return packed;
}

}  // namespace loopflow
