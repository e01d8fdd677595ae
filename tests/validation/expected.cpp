#include "tests/validation/expected.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <sstream>

namespace loopflow::testing {
namespace {

constexpr double relative_tolerance = 1e-4;
/// A share of the largest value on the line, for those near zero.
constexpr double peak_tolerance = 2e-5;
/// Head loss and friction come from the difference of two heads in single precision.
constexpr double head_difference_tolerance = 2e-3;

std::vector<std::string> split_lines(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text + "\n");
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

template <class Value>
std::vector<Value> values_in(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<Value>(stream), {}};
}

/// A report as regenerate.mjs keeps one, without the lines that loopflow adds.
std::vector<std::string> comparable_lines(const std::string& report) {
  constexpr std::size_t banner_lines = 8;
  const std::vector<std::string> all = split_lines(report);
  std::vector<std::string> lines;
  for (std::size_t at = banner_lines; at < all.size(); ++at) {
    if (all[at].starts_with("  NOTE: As in EPANET")) {  // two lines, after a blank one
      lines.pop_back();
      ++at;
    } else if (all[at].starts_with("  WARNING: From")) {  // the last has a blank line after it
      if (!all[at + 1].starts_with("  WARNING: From")) ++at;
    } else if (!all[at].starts_with("  Input warning") && !all[at].starts_with("  Tank Overflow")) {
      lines.push_back(all[at]);
    }
  }
  for (std::string& line : lines) {
    for (const std::string_view start : {"  Analysis begun", "  Analysis ended", "      Input Data File"}) {
      if (line.starts_with(start)) line = start;
    }
  }
  return lines;
}

bool same_word(const std::string& wanted, const std::string& found) {
  if (wanted == found) return true;
  const std::size_t point = wanted.find('.');
  if (point == std::string::npos || wanted.find_first_not_of("0123456789.e+-") != std::string::npos) return false;
  const std::size_t exponent = std::min(wanted.find('e'), wanted.size());
  const double last_digit = std::pow(10.0, 1.0 + static_cast<double>(point) - static_cast<double>(exponent));
  const double value = std::atof(wanted.c_str());
  return std::abs(std::atof(found.c_str()) - value) <= 1.5 * last_digit + relative_tolerance * std::abs(value);
}

bool same_line(std::string wanted, std::string found) {
  // Which of several links in series has the largest flow change is a matter of rounding.
  if (wanted.find("maximum  ") != std::string::npos) {
    for (std::string* line : {&wanted, &found}) *line = line->substr(0, line->find(" for "));
  }
  const std::vector<std::string> wanted_words = values_in<std::string>(wanted);
  const std::vector<std::string> found_words = values_in<std::string>(found);
  return wanted.size() == found.size() &&
         std::equal(wanted_words.begin(), wanted_words.end(), found_words.begin(), found_words.end(), same_word);
}

/// Walks through a binary file. Beyond its end there are zeros.
class BinaryWalk {
 public:
  explicit BinaryWalk(const std::string& bytes) : bytes_(bytes) {}

  bool is_at_end() const { return at_ == bytes_.size(); }

  /// Takes what a line "TYPE NAME: VALUES" describes. Returns what stands in place of the first value that differs.
  std::string take_line(const std::string& line) {
    const std::string values = line.substr(std::min(line.find(':') + 2, line.size()));
    if (line.starts_with("real")) {
      const bool from_heads = line.starts_with("real head loss") || line.starts_with("real friction");
      return take_reals(values_in<double>(values), from_heads ? head_difference_tolerance : relative_tolerance);
    }
    if (line.starts_with("text") || line.starts_with("skip")) {
      const std::string text = take_text(std::stoul(line.substr(4)));
      return text == values || line.starts_with("skip") ? "" : '"' + text + '"';
    }
    constexpr std::size_t id_bytes = 32;
    for (const std::string& wanted : values_in<std::string>(values)) {
      const std::string found = line.starts_with("id") ? take_text(id_bytes) : std::to_string(take<std::int32_t>());
      if (found != wanted) return '"' + found + '"';
    }
    return "";
  }

 private:
  std::string take_bytes(std::size_t count) {
    std::string taken = bytes_.substr(std::min(at_, bytes_.size()), count);
    taken.resize(count);
    at_ += count;
    return taken;
  }

  std::string take_text(std::size_t count) {
    const std::string field = take_bytes(count);
    return field.substr(0, field.find('\0'));
  }

  template <class Word>
  Word take() {
    Word word{};
    std::memcpy(&word, take_bytes(sizeof word).data(), sizeof word);
    return word;
  }

  std::string take_reals(const std::vector<double>& values, double tolerance) {
    double peak = 0;
    for (const double value : values) peak = std::max(peak, std::abs(value));
    for (const double wanted : values) {
      const double found = take<float>();
      if (std::abs(found - wanted) <= tolerance * std::abs(wanted) + peak_tolerance * peak) continue;
      return std::to_string(found) + " for " + std::to_string(wanted);
    }
    return "";
  }

  const std::string& bytes_;
  std::size_t at_ = 0;
};

}  // namespace

Expected::Expected(const std::string& text) {
  const std::vector<std::string> lines = split_lines(text);
  const auto divider = std::find(lines.begin(), lines.end(), "#### binary file");
  report_.assign(lines.begin(), divider);
  std::copy_if(divider, lines.end(), std::back_inserter(binary_),
               [](const std::string& line) { return line.find(':') != std::string::npos; });
}

bool Expected::runs_out_of_trials() const {
  return std::any_of(report_.begin(), report_.end(), [](const std::string& line) {
    return line.starts_with("  WARNING: System unbalanced") || line.starts_with("  WARNING: Maximum trials");
  });
}

std::string Expected::first_difference_in_report(const std::string& report) const {
  const std::vector<std::string> lines = comparable_lines(report);
  // EPANET counts as storage what a tank spills, creates or loses. tests/departures checks these figures.
  const bool stores_less =
      report.find("Tank Overflow") != std::string::npos || report.find("created or lost") != std::string::npos;
  const auto agree = [&](const std::string& one, const std::string& other) {
    for (const std::string_view start : {"  Total Outflow:", "  Storage Flow:", "  Flow Ratio:"}) {
      if (stores_less && one.starts_with(start)) return other.starts_with(start);
    }
    return same_line(one, other);
  };
  const auto [wanted, found] = std::mismatch(report_.begin(), report_.end(), lines.begin(), lines.end(), agree);
  if (wanted == report_.end() && found == lines.end()) return "";
  return "line " + std::to_string(wanted - report_.begin() + 1) + " is\n" +
         (found == lines.end() ? "missing" : *found) + "\nand not\n" + (wanted == report_.end() ? "the end" : *wanted);
}

std::string Expected::first_difference_in_binary(const std::string& bytes) const {
  BinaryWalk walk(bytes);
  for (const std::string& line : binary_) {
    std::string difference = walk.take_line(line);
    if (!difference.empty()) return difference.append(" in ").append(line);
  }
  return walk.is_at_end() ? "" : "the file's length";
}

}  // namespace loopflow::testing
