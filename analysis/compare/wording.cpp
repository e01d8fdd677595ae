#include "analysis/compare/wording.hpp"

#include <fmt/core.h>

#include "io/export/quantities.hpp"
#include "io/labels/labels.hpp"

namespace loopflow {
namespace {

struct EquationWords {
  std::string_view key;
  std::string_view name;
  std::string_view law;
};

const EquationWords& words_for(Equation equation) {
  static constexpr std::array<EquationWords, all_equations.size()> words{
      {{"continuity", "Continuity", "continuity"},
       {"head_loss", "Head loss", "the model's head-loss law"},
       {"outflow", "Outflow", "the model's demands"},
       {"tank_volume", "Tank volume", "the tanks' volume balance"}}};
  return words[place_of(equation)];
}

}  // namespace

std::string_view equation_key(Equation equation) { return words_for(equation).key; }

std::string_view equation_name(Equation equation) { return words_for(equation).name; }

std::string equation_unit(const Network& network, Equation equation) {
  return quantity_unit(network, unit_field(equation)) + (equation == Equation::tank_volume ? "3" : "");
}

std::string element_name(const Network& network, Field field, Index element) {
  const bool in_node = is_node_field(field);
  const LinkType type = in_node ? LinkType::pipe : network.links[element].type;
  const std::string_view kind = in_node ? "node" : is_pipe(type) ? "pipe" : is_valve(type) ? "valve" : "pump";
  return fmt::format("{} {}", kind, element_id(network, field, element));
}

std::string place_and_time(const Network& network, Field field, Index element, Seconds time) {
  return fmt::format("{} at {}", element_name(network, field, element), clock_label(time));
}

std::string both_values(const ComparisonInput& input, Field field, const ValuePair& pair) {
  const auto show = [field](float value) {
    return field == Field::status ? std::string(status_key(value)) : fmt::format("{:.7g}", value);
  };
  return fmt::format("{} in {}, {} in {}", show(pair.first), input.runs[0].name, show(pair.second), input.runs[1].name);
}

std::string breach_phrase(const Network& network, Equation equation, const Residual& residual) {
  return fmt::format("{} by {:.4g} {} in {}", words_for(equation).law, residual.error, equation_unit(network, equation),
                     place_and_time(network, element_field(equation), residual.element, residual.time));
}

std::vector<std::string> breach_sentences(const ComparisonInput& input, const Comparison& comparison) {
  std::vector<std::string> sentences;
  for (const EquationCheck& check : comparison.equations) {
    for (const std::size_t run : {0, 1}) {
      const std::optional<Residual>& broken = check.broken[run];
      if (!broken) continue;
      sentences.push_back(fmt::format("{}'s results break {}; {}'s do not{}.", input.runs[run].name,
                                      breach_phrase(input.reference(), check.equation, *broken),
                                      input.runs[1 - run].name, check.broken[1 - run] ? " there" : ""));
    }
  }
  return sentences;
}

std::string extent_phrase(const Network& network, const Comparison& comparison) {
  constexpr std::array<std::pair<Field, std::string_view>, 3> plurals{
      {{Field::head, "heads"}, {Field::flow, "flows"}, {Field::quality, "qualities"}}};
  for (const auto& [field, plural] : plurals) {
    for (const QuantityDifferences& quantity : comparison.quantities) {
      if (quantity.field != field || quantity.agrees) continue;
      return fmt::format("{} differ by up to {:.3g} {}", plural, quantity.largest, quantity_unit(network, field));
    }
  }
  return {};
}

}  // namespace loopflow
