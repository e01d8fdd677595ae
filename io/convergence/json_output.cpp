// The JSON forms of the loop list and the certificate, in one file because the JSON library is slow to compile.

#include "engine/model/units.hpp"
#include "io/convergence/certificate_output.hpp"
#include "io/convergence/loops_output.hpp"
#include "io/export/json.hpp"
#include "io/labels/labels.hpp"
#include "io/labels/method_names.hpp"
#include "io/text.hpp"

namespace loopflow {
namespace {

Json loop_entry(const Network& network, const LoopSurvey::Loop& loop) {
  Json entry{{"links", Json::array()}, {"signs", Json::array()}, {"sources", Json::array()}};
  for (const Arc arc : loop.links) {
    entry["links"].push_back(to_utf8(network.links[arc.edge()].id, network.encoding));
    entry["signs"].push_back(arc.sign());
  }
  if (loop.sources) {
    for (const Index node : {loop.sources->from, loop.sources->to}) {
      entry["sources"].push_back(to_utf8(network.nodes[node].id, network.encoding));
    }
  }
  return entry;
}

Json obstacle_entry(const Network& network, const std::optional<Obstacle>& obstacle) {
  return obstacle ? Json(obstacle_text(network, *obstacle)) : Json();
}

Json assessment_entry(const Network& network, Theorem theorem, const Assessment& assessment) {
  const TheoremConstants& constants = assessment.constants;
  Json entry{{"beta", constants.beta}, {"eta", constants.eta}, {"L", constants.jacobian_lipschitz}};
  if (theorem == Theorem::rheinboldt) {
    entry["K"] = constants.diagonal_lipschitz;
    entry["delta0"] = constants.delta0;
    entry["delta1"] = constants.delta1;
  }
  entry["h"] = assessment.verdict.h;
  entry["radius"] = assessment.conditions_hold() ? Json(assessment.verdict.radius) : Json();
  entry["holds"] = assessment.conditions_hold();
  entry["estimated"] = assessment.estimated;
  entry["obstacle"] = obstacle_entry(network, assessment.obstacle);
  return entry;
}

Json iterate_entry(const Network& network, Theorem theorem, const ExaminedIterate& iterate) {
  Json entry{{"trial", iterate.trial},
             {"residual_norm", iterate.residual_norm * Units(network).length},
             {"obstacle", obstacle_entry(network, iterate.obstacle)}};
  for (const Assessment& assessment : iterate.assessments) {
    entry[std::string(constant_set_name(assessment.set))] =
        assessment_entry(network, theorem, in_model_units(network, assessment));
  }
  return entry;
}

}  // namespace

std::string loops_json(const Network& network, const LoopSurvey& survey) {
  Json list = Json::array();
  for (const LoopSurvey::Loop& loop : survey.loops) list.push_back(loop_entry(network, loop));
  return json_text({{"basis", basis_name(survey.basis)},
                    {"links", network.link_count()},
                    {"junctions", network.junction_count},
                    {"loops", survey.loops.size()},
                    {"source_paths", survey.source_paths},
                    {"total_length", survey.total_length},
                    {"length_bound", survey.length_bound},
                    {"longest_loop", survey.longest_loop},
                    {"max_loops_per_link", survey.max_loops_per_link},
                    {"planar", survey.crossings == 0},
                    {"crossings", survey.crossings},
                    {"jacobian_nonzeros", survey.jacobian_nonzeros},
                    {"factor_nonzeros", survey.factor_nonzeros},
                    {"cholmod_share", survey.cholmod_share},
                    {"loop_list", std::move(list)}}) +
         '\n';
}

std::string certificate_json(const Network& network, const Certificate& certificate) {
  const std::optional<Guarantee>& guarantee = certificate.guarantee;
  const bool proven = guarantee && guarantee->assessment.guarantees();
  Json root{{"method", method_name(certificate.method)},
            {"theorem", theorem_name(certificate.theorem)},
            {"basis", basis_name(certificate.basis)},
            {"relaxation", certificate.relaxation},
            {"units", {{"head", unit_label(network, Field::head)}, {"flow", unit_label(network, Field::flow)}}},
            {"loops", certificate.loops},
            {"unknowns", certificate.shape.loops},
            {"total_length", certificate.shape.total_length},
            {"vertices", certificate.shape.vertices},
            {"obstacle", obstacle_entry(network, certificate.obstacle)},
            {"guaranteed_from", proven ? Json(guarantee->trial) : Json()},
            {"estimated_from", guarantee && !proven ? Json(guarantee->trial) : Json()},
            {"conclusion", certificate_conclusion(network, certificate)},
            {"notes", certificate_notes(certificate)}};
  if (certificate.rate) {
    root["predicted_rate"] = certificate.rate->at_solution;
    root["predicted_rate_at_start"] = certificate.rate->at_start;
    root["predicted_rate_estimated"] = certificate.rate->estimated;
  }
  Json& iterates = root["iterates"] = Json::array();
  for (const ExaminedIterate& iterate : certificate.iterates) {
    iterates.push_back(iterate_entry(network, certificate.theorem, iterate));
  }
  return json_text(root) + '\n';
}

}  // namespace loopflow
