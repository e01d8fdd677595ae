#pragma once

// [QUALITY], [SOURCES], [MIXING] and [REACTIONS].

#include "engine/model/units.hpp"
#include "io/inp/reading/record.hpp"

namespace loopflow::inp {

class QualityReader {
 public:
  explicit QualityReader(Network& network) : network_(network), units_(network) {}

  void read_initial_quality(const Record& record);
  void read_source(const Record& record);
  void read_mixing(const Record& record);
  void read_reaction(const Record& record);
  /// Gives the global coefficients to the pipes and tanks that have none of their own.
  void finish();

 private:
  /// Calls `set` with each element that the line's second field, or its second and third as a range, name.
  template <class Element, class Set>
  static void for_each_named(const Record& record, std::vector<Element>& elements, Index single, Set set);
  void read_order(const Record& record, double order);

  Network& network_;
  Units units_;
  /// Values that override the global ones, wherever in the section those stand.
  std::vector<std::pair<double*, double>> own_coefficients_;
};

}  // namespace loopflow::inp
