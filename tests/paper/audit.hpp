#pragma once

// Whether a state is balanced, judged from the state and the laws alone: no loops, no spanning tree and nothing that a
// solver computed on the way.

#include <string>
#include <vector>

#include "engine/laws/link_law.hpp"
#include "engine/laws/outflow.hpp"
#include "engine/solver/trials/status_rules.hpp"

namespace loopflow::testing {

class BalanceAudit {
 public:
  /// The network must outlive the audit.
  explicit BalanceAudit(const Network& network);

  /// The first equation or status rule that the state breaks, in words; empty if there is none.
  std::string fault(const HydraulicState& state) const;

 private:
  bool obeys_law(Index link, const HydraulicState& state) const;
  bool draws_its_outflow(Index junction, const HydraulicState& state) const;

  const Network& network_;
  std::vector<LinkLaw> laws_;
  std::vector<Leak> leaks_;
  StatusRules rules_;
};

}  // namespace loopflow::testing
