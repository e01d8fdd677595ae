#pragma once

#include <vector>

#include "io/study/study_table.hpp"

namespace loopflow {

/// Keeps the worst of the rows that it is offered. Of equals the earlier counts as worse, and one without a value as
/// best.
class WorstRows {
 public:
  WorstRows(const StudyTable& table, std::size_t capacity) : table_(&table), capacity_(capacity) {}

  void offer(const StudyRow& row);
  /// The worst first.
  std::vector<StudyRow> take();

 private:
  struct Entry {
    double merit;
    std::size_t order;
    StudyRow row;

    bool operator<(const Entry& other) const {
      return merit != other.merit ? merit < other.merit : order < other.order;
    }
  };

  const StudyTable* table_;
  std::size_t capacity_;
  std::size_t offered_ = 0;
  /// With the best at its front.
  std::vector<Entry> heap_;
};

}  // namespace loopflow
