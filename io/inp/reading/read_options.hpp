#pragma once

// [OPTIONS]. They are read before all else, since they give the units of every other value.

#include <optional>
#include <string_view>

#include "engine/model/units.hpp"
#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

class OptionsReader {
 public:
  explicit OptionsReader(Network& network) : network_(network) {}

  void read(const Record& record);
  /// After the last line: the values that depend on the units or on each other.
  void finish();
  /// A second look at each line, for those that name a node or pattern.
  void read_references(const Record& record);

  /// EPANET 2.2's MULTIPLY line in [DEMANDS]. Of it and the option, the later in the file counts.
  void set_demand_multiplier(const Record& record, double multiplier);

  /// 0 if no line states the unit.
  int flow_unit_line() const { return flow_unit_line_; }
  /// The flow unit and formula that EPANET knows of when it reaches a line, which decide a pipe's defaults.
  FlowUnit flow_unit_at(int line) const;
  HeadLossFormula formula_at(int line) const;

 private:
  enum class Option : std::uint8_t;

  static Keyword second_word_of(Option option);
  void read_choice(const Record& record, Option option);
  void read_number(const Record& record, Option option, int field);
  void read_default_pattern(const Record& record);
  void read_flow_unit(const Record& record);
  void read_quality(const Record& record);
  void read_pressure_limit(const Record& record, Option option, int field);

  Network& network_;
  std::optional<PressureUnit> pressure_unit_;
  double viscosity_ = 1;
  double diffusivity_ = 1;
  int flow_unit_line_ = 0;
  int formula_line_ = 0;
  int multiplier_line_ = 0;
};

}  // namespace loopflow::inp
