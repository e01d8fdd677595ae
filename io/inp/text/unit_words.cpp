#include "io/inp/text/unit_words.hpp"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "io/inp/text/keywords.hpp"
#include "io/inp/text/values.hpp"

namespace loopflow::inp {
namespace {

bool is_any_of(std::string_view word, std::initializer_list<std::string_view> spellings) {
  return std::ranges::any_of(spellings, [&](std::string_view spelling) { return is_word(word, spelling); });
}

}  // namespace

std::optional<FlowUnit> flow_unit_spelt(std::string_view word) {
  for (const Keyword& keyword : words::flow_units) {
    if (is_word(word, keyword.word)) return static_cast<FlowUnit>(&keyword - words::flow_units);
  }
  const std::size_t slash = word.find('/');
  if (slash == std::string_view::npos) return {};
  const std::string_view volume = word.substr(0, slash);
  const std::string_view time = word.substr(slash + 1);
  const bool litres = is_any_of(volume, {"L", "LT", "LTS", "LITRE", "LITRES", "LITER", "LITERS", "DM3"});
  const bool cubic_metres = is_any_of(volume, {"M3", "M^3", "M³", "M\xB3"});
  const bool per_second = is_any_of(time, {"S", "SEC", "SEG", "SECOND"});
  const bool per_minute = is_any_of(time, {"MIN", "MINUTE"});
  const bool per_day = is_any_of(time, {"D", "DAY"});
  const std::pair<bool, FlowUnit> candidates[] = {
      {litres && per_second, FlowUnit::lps},
      {litres && per_minute, FlowUnit::lpm},
      {cubic_metres && per_second, FlowUnit::cms},
      {cubic_metres && is_any_of(time, {"H", "HR", "HOUR"}), FlowUnit::cmh},
      {cubic_metres && per_day, FlowUnit::cmd},
      {is_word(volume, "ML") && per_day, FlowUnit::mld},
      {is_word(volume, "GAL") && per_minute, FlowUnit::gpm},
      {is_any_of(volume, {"FT3", "FT^3", "FT³", "FT\xB3"}) && per_second, FlowUnit::cfs}};
  const auto found = std::ranges::find(candidates, true, &std::pair<bool, FlowUnit>::first);
  return found == std::end(candidates) ? std::nullopt : std::optional(found->second);
}

std::optional<PressureUnit> pressure_unit_spelt(std::string_view word) {
  if (is_any_of(word, {"M", "METER", "METRE", "METRES", "MH2O", "MCA", "MCE", "MWS"})) return PressureUnit::meters;
  return is_any_of(word, {"FT", "FOOT"}) ? std::optional(PressureUnit::feet) : std::nullopt;
}

std::optional<HeadLossFormula> formula_spelt(std::string_view word) {
  if (is_any_of(word, {"HW", "HAZEN", "HAZEN-WILLIAMS"})) return HeadLossFormula::hazen_williams;
  if (is_any_of(word, {"DW", "DARCY", "DARCY-WEISBACH"})) return HeadLossFormula::darcy_weisbach;
  if (is_any_of(word, {"CM", "MANNING", "CHEZY-MANNING"})) return HeadLossFormula::chezy_manning;
  return {};
}

}  // namespace loopflow::inp
