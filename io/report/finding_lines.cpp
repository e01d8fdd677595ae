#include "io/report/finding_lines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/labels/labels.hpp"
#include "io/report/finding_words.hpp"
#include "io/report/rescue_lines.hpp"

namespace loopflow {
namespace {

std::string element_type_of(Topic topic) {
  constexpr std::array types{"node", "link", "pattern", ""};
  return types[static_cast<std::size_t>(element_of(topic))];
}

std::string element_id(const Network& network, const Finding& finding) {
  switch (element_of(finding.topic)) {
    case TopicElement::node: return network.nodes[finding.element].id;
    case TopicElement::link: return network.links[finding.element].id;
    case TopicElement::pattern: return network.patterns[finding.element].id;
    case TopicElement::none: break;
  }
  return {};
}

/// Such as "Tank T1", or "Tanks T1, T2 and 5 more".
std::string element_names(const Network& network, std::span<const Finding> group) {
  constexpr std::size_t most_named = 10;
  const Topic topic = group.front().topic;
  const bool names_curves = topic == Topic::falling_volume_curve || topic == Topic::exchanged_volume_curve;
  std::string names = fmt::format("{}{}", names_curves ? "Curve" : words_for(topic).noun, group.size() > 1 ? "s" : "");
  for (const Finding& finding : group.first(std::min(group.size(), most_named))) {
    names += &finding == group.data() ? " " : ", ";
    const Index curve = names_curves ? network.nodes[finding.element].tank->volume_curve : no_index;
    if (curve != no_index) names += network.curves[curve].id + " of Tank ";
    names += element_id(network, finding);
  }
  return group.size() > most_named ? fmt::format("{} and {} more", names, group.size() - most_named) : names;
}

/// For findings on one topic, the earliest first.
std::string sentence(const Network& network, std::span<const Finding> group) {
  const Finding& first = group.front();
  const TopicWords words = words_for(first.topic);
  const std::string text =
      fmt::format(fmt::runtime(first.corrected ? words.corrected : words.kept), element_names(network, group));
  return fmt::format("{} {} hrs {}{}", first.corrected ? "At" : "From", clock_label(first.time), text,
                     text.ends_with('?') ? "" : ".");
}

/// The findings that were corrected, or else those that were not, by topic in the order of their first.
std::vector<std::vector<Finding>> by_topic(std::span<const Finding> findings, bool corrected) {
  std::vector<std::vector<Finding>> groups;
  for (const Finding& finding : findings) {
    if (finding.corrected != corrected) continue;
    const auto group =
        std::find_if(groups.begin(), groups.end(), [&](const auto& one) { return one.front().topic == finding.topic; });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(finding);
  }
  return groups;
}

}  // namespace

std::vector<std::string> correction_lines(const Network& network, std::span<const Finding> findings) {
  std::vector<std::string> lines;
  for (const std::vector<Finding>& group : by_topic(findings, true))
    lines.push_back("NOTE: " + sentence(network, group));
  return lines;
}

std::vector<KeptHabit> kept_habits(const Network& network, std::span<const Finding> findings) {
  std::vector<KeptHabit> habits;
  for (const std::vector<Finding>& group : by_topic(findings, false)) {
    const Finding& first = group.front();
    KeptHabit& habit = habits.emplace_back(KeptHabit{.kind = std::string(words_for(first.topic).key),
                                                     .time = first.time,
                                                     .element_type = element_type_of(first.topic),
                                                     .text = "WARNING: " + sentence(network, group)});
    for (const Finding& finding : group) habit.elements.push_back(element_id(network, finding));
  }
  return habits;
}

void add_departures(const Network& network, std::span<const Finding> findings, Departures& departures) {
  for (const Finding& finding : findings) {
    if (!finding.corrected) continue;
    departures.add({.kind = std::string(words_for(finding.topic).key),
                    .time = finding.time,
                    .element = element_id(network, finding),
                    .element_type = element_type_of(finding.topic),
                    .text = sentence(network, {&finding, 1})});
  }
}

void add_departures(const Network& network, Seconds time, const StepReport& step, Departures& departures) {
  add_departures(network, step.findings, departures);
  if (step.solve.is_rescued()) departures.add(rescue_departure(network, time, step));
}

}  // namespace loopflow
