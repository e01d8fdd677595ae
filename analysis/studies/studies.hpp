#pragma once

// The three studies from a model and lists to their files. docs/studies.md has the columns.

#include <vector>

#include "analysis/studies/study_request.hpp"
#include "engine/study/criticality.hpp"
#include "engine/study/fire_flow.hpp"
#include "io/lists/element_lists.hpp"
#include "io/lists/scenario_list.hpp"
#include "io/lists/watch_words.hpp"

namespace loopflow {

/// `has_needed` asks for the columns of the needed flow.
StudySummary write_fire_flows(const Network& network, const StudyRequest& request, const FireFlowOptions& options,
                              const std::vector<Hydrant>& hydrants, bool has_needed);

/// `valves` may be null.
StudySummary write_criticality(const Network& network, const StudyRequest& request, CriticalityOptions options,
                               const std::vector<Index>& links, const ValveList* valves);

/// A duration of 0 gives steady states. Throws error 213 for a watch that such runs cannot serve.
StudySummary write_batch(const Network& network, const StudyRequest& request, Seconds duration,
                         const std::vector<TypedWatch>& watches, const NamedScenarios& scenarios);

}  // namespace loopflow
