#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/run/run.hpp"

namespace loopflow::testing {

/// A whole run of a model's text, with the results of every period. Values are in the model's units.
class Trace {
 public:
  explicit Trace(const std::string& model, RunOptions options = {});

  // At a reporting time, in hours.
  double node(const std::string& id, Field field, double hours) const;
  double link(const std::string& id, Field field, double hours) const;

  /// "kind element", for each departure and for each element of each kept habit.
  std::vector<std::string> departures() const;
  std::vector<std::string> habits() const;

  Network network;
  RunSummary summary;
  std::string report;
  std::map<Seconds, std::map<Field, std::vector<float>>> periods;
};

using Told = std::vector<std::string>;

inline const RunOptions as_epanet{.solver = {.rescue = false}};
inline const RunOptions corrected{.reading = {.corrected = true}};

/// `model` with the first `from` replaced, which must be there.
std::string edited(std::string model, const std::string& from, const std::string& to);

}  // namespace loopflow::testing
