#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "engine/model/units.hpp"
#include "io/convergence/certificate_output.hpp"
#include "io/labels/labels.hpp"
#include "io/labels/method_names.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

std::string table_cell(double value, bool estimated = false) {
  return fmt::format(" {:>11}", std::isfinite(value) ? fmt::format("{}{:.5g}", estimated ? "~" : "", value) : "-");
}

std::string assessment_outcome(const Network& network, const Assessment& assessment) {
  if (assessment.conditions_hold()) return assessment.estimated ? "holds, by estimate" : "holds";
  if (assessment.constants.beta * assessment.constants.delta0 >= 1) return "beta delta0 >= 1";
  return assessment.obstacle ? obstacle_text(network, *assessment.obstacle) : "h > 1/2";
}

std::string assessment_row(Theorem theorem, const Assessment& assessment) {
  const TheoremConstants& constants = assessment.constants;
  const bool scaled = assessment.set == ConstantSet::scaled;
  std::string row = fmt::format("{:9}", constant_set_name(assessment.set));
  row += table_cell(constants.beta, assessment.estimated && !scaled) + table_cell(constants.eta) +
         table_cell(constants.jacobian_lipschitz, assessment.estimated && scaled);
  if (theorem == Theorem::rheinboldt) {
    row += table_cell(constants.diagonal_lipschitz) + table_cell(constants.delta0) + table_cell(constants.delta1);
  }
  row += table_cell(assessment.verdict.h, assessment.estimated);
  row += table_cell(assessment.conditions_hold() ? assessment.verdict.radius : std::nan(""), assessment.estimated);
  return row;
}

std::string iterate_rows(const Network& network, const Certificate& certificate, const ExaminedIterate& iterate) {
  std::string lead = fmt::format("{:5}{}", iterate.trial, table_cell(iterate.residual_norm * Units(network).length));
  if (certificate.obstacle) return lead + "\n";
  if (iterate.obstacle) return lead + "  " + obstacle_text(network, *iterate.obstacle) + "\n";
  std::string rows;
  std::string above;
  for (const Assessment& assessment : iterate.assessments) {
    const std::string outcome = assessment_outcome(network, assessment);
    const bool repeated = std::exchange(above, outcome) == outcome && assessment.obstacle;
    rows += fmt::format("{}  {}  {}\n", lead, assessment_row(certificate.theorem, in_model_units(network, assessment)),
                        repeated ? "as above" : outcome);
    lead.assign(lead.size(), ' ');
  }
  return rows;
}

/// Trials 0 to 10, then 20, 30 and so on, then 200, 300 and so on.
bool is_round_trial(int trial) {
  constexpr int base = 10;
  while (trial >= base && trial % base == 0) trial /= base;
  return trial < base;
}

std::string iterate_table(const Network& network, const Certificate& certificate) {
  std::string text = fmt::format("\nTrial {:>11}", "|F|");
  if (!certificate.obstacle) {
    text += fmt::format("  Constants {:>11} {:>11} {:>11}", "beta", "eta", "L");
    if (certificate.theorem == Theorem::rheinboldt)
      text += fmt::format(" {:>11} {:>11} {:>11}", "K", "delta0", "delta1");
    text += fmt::format(" {:>11} {:>11}", "h", "radius");
  }
  text += '\n';
  bool thinned = false;
  for (const ExaminedIterate& iterate : certificate.iterates) {
    const bool first_certified = certificate.guarantee && certificate.guarantee->trial == iterate.trial;
    if (is_round_trial(iterate.trial) || first_certified || &iterate == &certificate.iterates.back()) {
      text += iterate_rows(network, certificate, iterate);
    } else {
      thinned = true;
    }
  }
  if (text.find('~') != std::string::npos) text += "A value marked ~ is an estimate.\n";
  if (thinned) text += "Some trials are left out; --json has them all.\n";
  return text;
}

std::string certificate_heading(const Network& network, const Certificate& certificate) {
  std::string text =
      fmt::format("{} conditions for {} at time 0", theorem_name(certificate.theorem), method_name(certificate.method));
  if (certificate.relaxation != 1) text += fmt::format(", with relaxation {:g}", certificate.relaxation);
  if (certificate.iterates.empty()) return text + "\n";
  const BasisShape& shape = certificate.shape;
  const std::string unknowns = shape.loops == certificate.loops ? "loops"
                                                                : fmt::format("unknowns for {} and the outflows",
                                                                              counted(certificate.loops, "loop"));
  return text + fmt::format(
                    "\nBasis {}: k = {} {}, total length l = {}, n = {} vertices, at most {} on a link\n"
                    "Infinity norms, with heads in {} and flows in {}\n",
                    basis_name(certificate.basis), shape.loops, unknowns, shape.total_length, shape.vertices,
                    shape.max_loops_per_link, unit_label(network, Field::head), unit_label(network, Field::flow));
}

std::string rate_line(const PredictedRate& rate) {
  return fmt::format("Predicted rate{}: {:.5g} at the start, {:.5g} at the solution.\n",
                     rate.estimated ? " (an estimate)" : ", the spectral radius of I - H^-1 F'", rate.at_start,
                     rate.at_solution);
}

}  // namespace

std::string certificate_text(const Network& network, const Certificate& certificate) {
  std::string text = certificate_heading(network, certificate);
  if (!certificate.iterates.empty()) text += iterate_table(network, certificate);
  text += '\n';
  for (const std::string& note : certificate_notes(certificate)) text += note + '\n';
  if (certificate.rate) text += rate_line(*certificate.rate);
  return text + certificate_conclusion(network, certificate) + '\n';
}

}  // namespace loopflow
