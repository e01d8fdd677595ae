#include "engine/convergence/course.hpp"

#include <algorithm>

#include "engine/model/error.hpp"

namespace loopflow {
namespace {

constexpr int course_trials = 200;
/// Each iterate is examined at a cost of one solve for each unknown.
constexpr Index most_unknowns = 150;
/// In ft.
constexpr double balanced_norm = 1e-4;

MethodCourse course_of(const Certificate& certificate, bool is_relaxed) {
  MethodCourse course{.method = certificate.method, .is_relaxed = is_relaxed, .theorem = certificate.theorem};
  if (certificate.guarantee) course.certified_trial = certificate.guarantee->trial;
  bool is_balanced = false;
  for (const ExaminedIterate& iterate : certificate.iterates) {
    course.residual_norms.push_back(iterate.residual_norm);
    // Flows that break continuity may balance the loops by chance.
    is_balanced = iterate.trial > 0 && iterate.residual_norm <= balanced_norm;
    if (is_balanced && iterate.trial >= course.certified_trial.value_or(0)) break;
  }
  // Flows can settle while a pipe of token diameter, which carries nothing, leaves its loop far out.
  const bool has_settled =
      !certificate.out_of_trials && course.residual_norms.back() < std::ranges::max(course.residual_norms);
  if (is_balanced || has_settled) {
    course.outcome = MethodCourse::Outcome::converges;
  } else if (certificate.rate && certificate.rate->repels()) {
    course.outcome = MethodCourse::Outcome::diverges;
  }
  return course;
}

}  // namespace

std::vector<MethodCourse> follow_methods(const Network& network, const SolverSettings& settings,
                                         std::span<const InitialFlow> initial_flows) {
  constexpr std::array<std::pair<Method, double>, 4> methods{{{Method::newton, 1},
                                                              {Method::hardy_cross, 1},
                                                              {Method::hardy_cross, automatic_relaxation},
                                                              {Method::hardy_cross_sequential, 1}}};
  std::vector<MethodCourse> courses;
  try {
    for (const auto& [method, relaxation] : methods) {
      const SolverSettings own{.method = method,
                               .basis = settings.basis,
                               .rescue = settings.rescue,
                               .max_trials = course_trials,
                               .relaxation = relaxation};
      const Certificate certificate = certify(network, own, initial_flows);
      if (certificate.loops == 0 || certificate.iterates.empty() || certificate.shape.loops > most_unknowns) return {};
      courses.push_back(course_of(certificate, relaxation == automatic_relaxation));
    }
  } catch (const Error&) {
    return {};
  }
  return courses;
}

}  // namespace loopflow
