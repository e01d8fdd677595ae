#include "io/lists/watch_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/model/error_codes.hpp"
#include "io/export/quantities.hpp"
#include "io/lists/name_finder.hpp"
#include "io/results/words.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

/// Both in the order of WatchedQuantity.
constexpr std::array<std::string_view, 9> watched_names{"pressure", "head",     "level",     "demand", "quality",
                                                        "flow",     "velocity", "head_loss", "status"};
constexpr std::array unit_fields{Field::pressure, Field::head,     Field::head, Field::demand, Field::quality,
                                 Field::flow,     Field::velocity, Field::head, Field::status};

bool read_choice(std::string_view word, TypedWatch& typed) {
  using Choice = TypedWatch::Choice;
  const std::optional<Seconds> time = to_elapsed_time(word);
  typed.time = time.value_or(0);
  typed.choice = time                         ? Choice::at_time
                 : same_letters(word, "min")  ? Choice::least
                 : same_letters(word, "max")  ? Choice::most
                 : same_letters(word, "mean") ? Choice::mean
                                              : Choice::series;
  return typed.choice != Choice::series;
}

}  // namespace

TypedWatch read_watch(const Network& network, std::string_view text) {
  const auto fault = [&](const std::string& cause) {
    return Error(errc::bad_option_value, fmt::format("--watch {}: {}", to_utf8(text), cause));
  };
  const std::size_t colon = text.find(':');
  const auto named = std::ranges::find_if(
      watched_names, [&](std::string_view name) { return is_spelling_of(text.substr(0, colon), name); });
  if (colon == std::string_view::npos || named == watched_names.end()) {
    throw fault(fmt::format("write QUANTITY:ID, with one of {}", fmt::join(watched_names, ", ")));
  }
  TypedWatch typed{{static_cast<WatchedQuantity>(named - watched_names.begin())}};
  NameFinder finder(network, typed.watch.is_of_node() ? ElementKind::node : ElementKind::link);
  std::string_view id = text.substr(colon + 1);
  if (const std::size_t at = id.rfind('@'); at != std::string_view::npos && finder.find(id) == no_index) {
    if (!read_choice(id.substr(at + 1), typed)) throw fault("after @ comes a time, min, max or mean");
    id = id.substr(0, at);
  }
  typed.watch.element = finder.find(id);
  if (typed.watch.element == no_index) throw fault(finder.complaint(id));
  if (typed.watch.exists(network)) return typed;
  throw fault(typed.watch.quantity == WatchedQuantity::quality ? "the model has no water quality"
                                                               : fmt::format("{} has no {}", to_utf8(id), *named));
}

std::string watch_name(const Network& network, const Watch& watch) {
  const std::string& id = watch.is_of_node() ? network.nodes[watch.element].id : network.links[watch.element].id;
  return fmt::format("{}:{}", watched_names[static_cast<std::size_t>(watch.quantity)], to_utf8(id, network.encoding));
}

std::string watch_unit(const Network& network, const Watch& watch) {
  return quantity_unit(network, unit_fields[static_cast<std::size_t>(watch.quantity)]);
}

}  // namespace loopflow
