#include "engine/simulation/demands.hpp"
#include "engine/model/compiler.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace loopflow {
namespace {

Index pattern_of(const Network& network, const Demand& demand) {
  return demand.pattern == no_index ? network.hydraulics.default_pattern : demand.pattern;
}

}  // namespace

DemandTable::DemandTable(const Network& network) : network_(&network) {}

DemandTable::Term DemandTable::term(Index junction, const Demand& demand) const {
  return {junction, pattern_of(*network_, demand) + 1, demand.base};
}

void DemandTable::pack() {
  terms_.assign(network_->junction_count, {});
  has_further_terms_.assign(network_->junction_count, 0);
  // All second terms come before the third, so that no sum waits for the one before it.
  std::vector<std::vector<Term>> further;
  for (Index junction = 0; junction < network_->junction_count; ++junction) {
    std::size_t rank = 0;
    for (const Demand& demand : network_->nodes[junction].demands) {
      if (demand.base == 0) continue;
      if (terms_[junction].base == 0) {
        terms_[junction] = term(junction, demand);
      } else {
        if (further.size() == rank) further.emplace_back();
        further[rank++].push_back(term(junction, demand));
        has_further_terms_[junction] = 1;
      }
    }
  }
  for (const std::vector<Term>& of_rank : further) terms_.insert(terms_.end(), of_rank.begin(), of_rank.end());
  stale_ = false;
}

void DemandTable::junction_changed(Index junction) {
  const std::vector<Demand>& demands = network_->nodes[junction].demands;
  factors_.clear();
  stale_ = stale_ || demands.size() != 1 || has_further_terms_[junction] != 0;
  if (!stale_) terms_[junction] = term(junction, demands.front());
}

bool DemandTable::apply(HydraulicState& state) {
  if (stale_) pack();
  bool changed = factors_.size() != network_->patterns.size() + 1;
  factors_.resize(network_->patterns.size() + 1);
  const double multiplier = network_->hydraulics.demand_multiplier;
  changed |= std::exchange(factors_[0], multiplier) != multiplier;
  // Some models give each junction a pattern. They are nearly all of one length, so one division serves.
  const auto period =
      static_cast<std::size_t>((state.time + network_->times.pattern_start) / network_->times.pattern_step);
  std::size_t length = 0;
  std::size_t place = 0;
  double* factor = factors_.data();
  for (const Pattern& pattern : network_->patterns) {
    if (pattern.factors.size() != length) place = period % (length = pattern.factors.size());
    const double value = pattern.factors[place] * multiplier;
    changed |= std::exchange(*++factor, value) != value;
  }
  if (!changed) return false;
  const Term* const terms = terms_.data();
  const double* const factors = factors_.data();
  double* const full = state.full_demand.data();
  const std::size_t junctions = network_->junction_count;
  LOOPFLOW_UNROLL(4)
  for (std::size_t at = 0; at < junctions; ++at) full[at] = terms[at].base * factors[terms[at].factor];
  LOOPFLOW_UNROLL(4)
  for (const Term& extra : std::span(terms_).subspan(junctions))
    full[extra.junction] += extra.base * factors[extra.factor];
  return true;
}

double junction_demand(const Network& network, Index junction, Seconds time) {
  double total = 0;
  for (const Demand& demand : network.nodes[junction].demands) {
    total += demand.base *
             (network.pattern_factor(pattern_of(network, demand), time) * network.hydraulics.demand_multiplier);
  }
  return total;
}

double system_demand(const Network& network, Seconds time) {
  double total = 0;
  for (Index junction = 0; junction < network.junction_count; ++junction) {
    for (const Demand& demand : network.nodes[junction].demands) {
      total += std::max(0.0, demand.base * network.pattern_factor(pattern_of(network, demand), time));
    }
  }
  return total * network.hydraulics.demand_multiplier;
}

}  // namespace loopflow
