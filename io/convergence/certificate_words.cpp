#include <fmt/core.h>

#include <array>

#include "engine/model/units.hpp"
#include "io/convergence/certificate_output.hpp"
#include "io/labels/labels.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

std::string obstacle_subject(const Network& network, const Obstacle& obstacle) {
  if (obstacle.link != no_index) return "link " + to_utf8(network.links[obstacle.link].id, network.encoding);
  return obstacle.junction == no_index
             ? ""
             : "the outflow at " + to_utf8(network.nodes[obstacle.junction].id, network.encoding);
}

/// By the sharpest set of constants, which is the last.
std::string why_uncertified(const Network& network, const ExaminedIterate& iterate) {
  const std::string inapplicable = "the theorem does not apply: ";
  if (iterate.obstacle) return inapplicable + obstacle_text(network, *iterate.obstacle);
  const Assessment& sharpest = iterate.assessments.back();
  if (sharpest.constants.beta * sharpest.constants.delta0 >= 1) {
    return "beta delta0 is not below 1, so the diagonal does not dominate the Jacobian";
  }
  if (sharpest.obstacle) return inapplicable + obstacle_text(network, *sharpest.obstacle);
  return fmt::format("h is {:.5g}, above 1/2", sharpest.verdict.h);
}

}  // namespace

std::string_view theorem_name(Theorem theorem) {
  return theorem == Theorem::kantorovich ? "Kantorovich" : "Rheinboldt";
}

std::string_view constant_set_name(ConstantSet set) {
  constexpr std::array<std::string_view, 4> names{"general", "planar", "computed", "scaled"};
  return names[static_cast<std::size_t>(set)];
}

std::string obstacle_text(const Network& network, const Obstacle& obstacle) {
  const std::string subject = obstacle_subject(network, obstacle);
  switch (obstacle.kind) {
    case ObstacleKind::zero_flow:
      return fmt::format("the ball reaches zero flow in {}, where its gradient is not Lipschitz", subject);
    case ObstacleKind::law_corner: return fmt::format("the ball reaches a corner in the law of {}", subject);
    case ObstacleKind::status_switch: return fmt::format("the status of {} may switch within the ball", subject);
    case ObstacleKind::continuity: return "the flows do not satisfy continuity yet";
    case ObstacleKind::singular: return "the Jacobian is singular";
    case ObstacleKind::lagging_valve:
      return fmt::format("{} is an active pressure valve on a loop, whose flow is fed back a trial late", subject);
    case ObstacleKind::sequential_method:
      return "the sequential method changes the flows within a trial, so it is not of the form x - H(x)^-1 F(x)";
    case ObstacleKind::node_method: break;
  }
  return "the node equations have an infinite derivative at zero head difference, and the paper bounds only the loop "
         "equations";
}

std::string certificate_conclusion(const Network& network, const Certificate& certificate) {
  if (certificate.obstacle) return "The theorem does not apply: " + obstacle_text(network, *certificate.obstacle) + ".";
  if (!certificate.guarantee) {
    if (certificate.rate && certificate.rate->repels()) {
      return "No guarantee is possible: at a rate above 1 the solution repels the iteration. Try --relaxation auto.";
    }
    const ExaminedIterate& last = certificate.iterates.back();
    return fmt::format("No guarantee up to trial {}{}, where {}.", last.trial,
                       certificate.out_of_trials ? " (see --max-trials)" : "", why_uncertified(network, last));
  }
  const Assessment assessment = in_model_units(network, certificate.guarantee->assessment);
  return fmt::format("{} convergence is {} from trial {}, within {:.4g} {} of its loop flows ({} constants).",
                     certificate.theorem == Theorem::kantorovich ? "Quadratic" : "Linear",
                     assessment.estimated ? "expected, on estimated norms," : "guaranteed",
                     certificate.guarantee->trial, assessment.verdict.radius, unit_label(network, Field::flow),
                     constant_set_name(assessment.set));
}

std::vector<std::string> certificate_notes(const Certificate& certificate) {
  std::vector<std::string> notes;
  if (certificate.iterates.empty()) return notes;
  if (certificate.shape.loops == 0) notes.emplace_back("There are no loops, so continuity alone fixes the flows.");
  if (certificate.switched_links > 0) {
    notes.push_back(fmt::format(
        "Statuses are held at the solution's. A run switches {} link(s) on the way, so its trials differ from these.",
        certificate.switched_links));
  }
  if (certificate.method == Method::newton_flow) {
    notes.emplace_back("Undamped, newton-flow has the same iterates as newton, and so the same certificate.");
  }
  if (certificate.obstacle || certificate.shape.loops == 0) return notes;
  const BasisShape& shape = certificate.shape;
  if (!shape.fits_general_form()) {
    notes.emplace_back("The paper's constants are left out: they assume that every loop is a simple cycle.");
  } else if (!shape.fits_planar_form()) {
    notes.emplace_back("The planar constants are left out: they assume that no link lies on more than two loops.");
  }
  if (certificate.theorem == Theorem::rheinboldt && shape.has_short_loop()) {
    notes.push_back(fmt::format(
        "The paper's delta0 and delta1 assume loops of three links or more. One here has {}, so l - k - 2 is "
        "replaced by l - k + 1 - {}.",
        shape.shortest_loop, shape.shortest_loop));
  }
  return notes;
}

Assessment in_model_units(const Network& network, Assessment assessment) {
  const Units units(network);
  // The scaled equations are in flow, not in head.
  const double gradient = assessment.set == ConstantSet::scaled ? 1 : units.length / units.flow;
  TheoremConstants& constants = assessment.constants;
  constants.beta /= gradient;
  constants.eta *= units.flow;
  constants.jacobian_lipschitz *= gradient / units.flow;
  constants.diagonal_lipschitz *= gradient / units.flow;
  constants.delta0 *= gradient;
  constants.delta1 *= gradient / units.flow;
  assessment.verdict.radius *= units.flow;
  return assessment;
}

}  // namespace loopflow
