#include "io/report/failure_text.hpp"

#include <fmt/core.h>

#include "engine/model/units.hpp"
#include "io/labels/labels.hpp"
#include "io/labels/method_names.hpp"

namespace loopflow {
namespace {

std::string failure_symptom(const IterationFailure& failure) {
  switch (failure.kind) {
    case FailureKind::diverges: return fmt::format("diverges (stopped at trial {})", failure.trial);
    case FailureKind::oscillates:
      return fmt::format("oscillates without converging (stopped at trial {})", failure.trial);
    case FailureKind::alternates:
      return fmt::format("oscillates between two states (stopped at trial {})", failure.trial);
    case FailureKind::out_of_trials: return fmt::format("did not converge in {} trials", failure.trial);
    case FailureKind::statuses_cycle: break;
  }
  return fmt::format("found no statuses that stay as they are (stopped at trial {})", failure.trial);
}

std::string worst_junction_text(const Network& network, const IterationFailure& failure) {
  const Units units(network);
  return fmt::format("The worst junction is {}, out by {:.4g} {}; its head went from {:.6g} to {:.6g} {}.",
                     network.nodes[failure.worst_node].id, failure.imbalance * units.flow,
                     unit_label(network, Field::flow), failure.head_before * units.length,
                     failure.head_after * units.length, unit_label(network, Field::head));
}

std::string worst_loop_text(const Network& network, const IterationFailure& failure) {
  constexpr std::size_t most_named = 8;
  const std::vector<Index>& links = failure.worst_loop;
  std::string text = fmt::format("The worst loop, out by {:.4g} {}, has", failure.imbalance * Units(network).length,
                                 unit_label(network, Field::head));
  if (failure.worst_node != no_index) text += " the outflow at " + network.nodes[failure.worst_node].id + " and";
  text += " links";
  for (std::size_t i = 0; i < std::min(links.size(), most_named); ++i) text += " " + network.links[links[i]].id;
  if (links.size() > most_named) text += fmt::format(" and {} more", links.size() - most_named);
  return text + ".";
}

std::string failure_remedies(const IterationFailure& failure) {
  const SolverSettings& settings = failure.settings;
  if (failure.kind == FailureKind::statuses_cycle) return "Try --method newton.";
  std::string text = "Try ";
  if (failure.kind == FailureKind::out_of_trials) {
    text += "a higher --max-trials, ";
  } else if (settings.relaxation != automatic_relaxation) {
    text += fmt::format("--relaxation auto, --relaxation {:g}, ", failure.advised_relaxation);
  }
  const bool uses_faces = settings.basis == BasisKind::face || settings.basis == BasisKind::automatic;
  if (is_hardy_cross_loop(settings.method) && !uses_faces) text += "--basis face, ";
  if (settings.method == Method::hardy_cross) text += "--method hardy-cross-sequential, ";
  return text + (text.ends_with(", ") ? "or " : "") + "--method newton.";
}

}  // namespace

std::vector<std::string> failure_lines(const Network& network, const IterationFailure& failure) {
  const Method method = failure.settings.method;
  std::vector<std::string> lines{fmt::format("Method {} {}.", method_name(method), failure_symptom(failure))};
  if (balances_nodes(method) && failure.worst_node != no_index) {
    lines.push_back(worst_junction_text(network, failure));
  } else if (!failure.worst_loop.empty()) {
    lines.push_back(worst_loop_text(network, failure));
  }
  lines.push_back(failure_remedies(failure));
  return lines;
}

}  // namespace loopflow
