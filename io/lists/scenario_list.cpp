#include "io/lists/scenario_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <unordered_map>

#include "engine/model/error_codes.hpp"
#include "engine/model/units.hpp"
#include "io/export/quantities.hpp"
#include "io/inp/text/spelling.hpp"
#include "io/inp/text/values.hpp"
#include "io/lists/name_finder.hpp"
#include "io/results/words.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// In the order of ScenarioProperty.
constexpr std::array<std::string_view, 10> property_names{"demand",        "emitter",          "level",  "pattern",
                                                          "diameter",      "roughness",        "status", "setting",
                                                          "speed_pattern", "demand_multiplier"};

class ScenarioReader {
 public:
  ScenarioReader(const Network& network, const ListText& text)
      : network_(network),
        list_(text, {{{"scenario", "scenario_id", "case", "name"}},
                     {{"property", "parameter"}},
                     {{"element", "target", "id"}},
                     {{"value"}}}) {}

  NamedScenarios read() {
    while (list_.next_row()) {
      const std::size_t scenario = scenario_of_row();
      if (list_.cell(property_column).empty() && list_.cell(element_column).empty() && list_.cell(value_column).empty())
        continue;
      result_.list.changes.push_back(read_change());
      scenario_of_change_.push_back(scenario);
    }
    group_by_scenario();
    return std::move(result_);
  }

 private:
  enum Column : std::uint8_t { scenario_column, property_column, element_column, value_column };

  /// A row without a name goes on with the scenario above it.
  std::size_t scenario_of_row() {
    const std::string_view name = list_.cell(scenario_column);
    if (name.empty() && result_.names.empty()) list_.fail(errc::syntax, "the first row must name its scenario");
    if (name.empty() || name == last_name_) return last_scenario_;
    last_name_ = name;
    const auto [found, is_new] = scenarios_.try_emplace(last_name_, result_.names.size());
    if (is_new) result_.names.push_back(list_.utf8(name, network_));
    return last_scenario_ = found->second;
  }

  void group_by_scenario() {
    ScenarioList& list = result_.list;
    list.first.assign(result_.names.size() + 1, 0);
    for (const std::size_t scenario : scenario_of_change_) ++list.first[scenario + 1];
    std::partial_sum(list.first.begin(), list.first.end(), list.first.begin());
    if (std::ranges::is_sorted(scenario_of_change_)) return;
    std::vector<std::size_t> next = list.first;
    std::vector<Change> grouped(list.changes.size());
    for (std::size_t i = 0; i < grouped.size(); ++i) grouped[next[scenario_of_change_[i]]++] = list.changes[i];
    list.changes = std::move(grouped);
  }

  Change read_change() {
    Change change{.property = read_property()};
    read_target(change);
    read_value(change);
    for (const Index element : result_.list.targets(change)) {
      if (!has_valid_value(network_, change, element)) refuse_value(change, element);
    }
    return change;
  }

  ScenarioProperty read_property() const {
    const std::string_view word = list_.cell(property_column);
    const auto found =
        std::ranges::find_if(property_names, [&](std::string_view name) { return is_spelling_of(word, name); });
    if (found != property_names.end()) return static_cast<ScenarioProperty>(found - property_names.begin());
    inp::NearMiss miss(word);
    for (const std::string_view name : property_names) miss.offer(name);
    list_.fail(errc::syntax,
               fmt::format("\"{}\" is not a property{}", word,
                           miss.best().empty() ? fmt::format(": there are {}", fmt::join(property_names, ", "))
                                               : did_you_mean(miss.best())));
  }

  void read_target(Change& change) {
    const std::string_view word = list_.cell(element_column);
    const bool means_all = word == "*" || same_letters(word, "all");
    if (change.property == ScenarioProperty::demand_multiplier) {
      if (!word.empty() && !means_all)
        list_.fail(errc::syntax, "the demand multiplier is the whole model's; scale an element's demand");
      return;
    }
    NameFinder& finder = is_node_property(change.property) ? nodes_ : links_;
    change.is_group = (means_all || inp::has_prefix(word, tag_prefix)) && finder.find(word) == no_index;
    change.target =
        change.is_group ? group_named(word, means_all, change.property, finder) : finder.find_in(list_, element_column);
    if (!change.is_group && !has_property(network_, change.property, change.target)) {
      list_.fail(errc::syntax,
                 fmt::format("{} has no {}", element_name(change, change.target), name_of(change.property)));
    }
  }

  Index group_named(std::string_view word, bool means_all, ScenarioProperty property, const NameFinder& finder) {
    std::vector<std::vector<Index>>& groups = result_.list.groups;
    const auto [found, is_new] = groups_.try_emplace({property, std::string(word)}, static_cast<Index>(groups.size()));
    if (!is_new) return found->second;
    const std::string_view tag = means_all ? word : without_padding(word.substr(tag_prefix.size()));
    std::vector<Index>& members =
        groups.emplace_back(means_all ? all_with_property(network_, property) : finder.tagged(tag));
    std::erase_if(members, [&](Index element) { return !has_property(network_, property, element); });
    const std::string noun = fmt::format("element with a {}", name_of(property));
    if (members.empty())
      list_.fail(errc::syntax, means_all ? "the model has no " + noun : finder.tag_complaint(tag, noun));
    return found->second;
  }

  void read_value(Change& change) {
    std::string_view word = list_.cell(value_column);
    if (change.property == ScenarioProperty::status) {
      const auto found =
          std::ranges::find_if(scenario_status_names, [&](std::string_view name) { return same_letters(word, name); });
      if (found == scenario_status_names.end() && word != "0" && word != "1") {
        list_.fail(errc::syntax, fmt::format("a status is open, closed or active, and not \"{}\"", word));
      }
      change.value = found != scenario_status_names.end() ? static_cast<double>(found - scenario_status_names.begin())
                                                          : list_.number(word);
    } else if (change.property == ScenarioProperty::pattern || change.property == ScenarioProperty::speed_pattern) {
      const bool is_none = same_letters(word, "none") && patterns_.find(word) == no_index;
      change.value = is_none ? 0 : 1 + patterns_.find_in(list_, value_column);
    } else {
      change.scales =
          take_prefix(word, "*") || take_prefix(word, "x") || take_prefix(word, "X") || take_prefix(word, "×");
      change.value = list_.number(without_padding(word));
    }
  }

  [[noreturn]] void refuse_value(const Change& change, Index element) const {
    const bool is_whole_model = change.property == ScenarioProperty::demand_multiplier;
    std::string cause =
        fmt::format("the {} of {} cannot be {}", name_of(change.property),
                    is_whole_model ? "the model" : element_name(change, element), list_.cell(value_column));
    if (change.property == ScenarioProperty::level && !change.scales) {
      const Node& node = network_.nodes[element];
      const double unit = Units(network_).length;
      cause += fmt::format(": it has levels from {:g} to {:g}", (node.tank->min_head - node.elevation) * unit,
                           (node.tank->max_head - node.elevation) * unit);
    }
    list_.fail(is_node_property(change.property) ? errc::bad_node_value
               : is_whole_model                  ? errc::bad_option_value
                                                 : errc::bad_link_value,
               cause);
  }

  static std::string_view name_of(ScenarioProperty property) {
    return property_names[static_cast<std::size_t>(property)];
  }

  std::string element_name(const Change& change, Index element) const {
    return is_node_property(change.property)
               ? fmt::format("{} {}", type_key(network_.nodes[element].type), network_.nodes[element].id)
               : fmt::format("{} {}", type_key(network_.links[element].type), network_.links[element].id);
  }

  static constexpr std::string_view tag_prefix = "tag:";

  const Network& network_;
  CsvList list_;
  NameFinder nodes_{network_, ElementKind::node};
  NameFinder links_{network_, ElementKind::link};
  NameFinder patterns_{network_, ElementKind::pattern};
  NamedScenarios result_;
  std::vector<std::size_t> scenario_of_change_;
  std::unordered_map<std::string, std::size_t> scenarios_;
  std::map<std::pair<ScenarioProperty, std::string>, Index> groups_;
  std::string last_name_;
  std::size_t last_scenario_ = 0;
};

}  // namespace

NamedScenarios read_scenario_list(const Network& network, const ListText& text) {
  return ScenarioReader(network, text).read();
}

}  // namespace loopflow
