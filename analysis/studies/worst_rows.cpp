#include "analysis/studies/worst_rows.hpp"

#include <algorithm>
#include <utility>

namespace loopflow {

void WorstRows::offer(const StudyRow& row) {
  const double value = number_in(row.cells[table_->ranked]);
  const bool is_low_worst = table_->columns[table_->ranked].worst == StudyColumn::Worst::low;
  const double merit = std::isnan(value) ? HUGE_VAL : is_low_worst ? value : -value;
  ++offered_;
  if (heap_.size() == capacity_) {
    if (heap_.empty() || merit >= heap_.front().merit) return;
    std::pop_heap(heap_.begin(), heap_.end());
    heap_.pop_back();
  }
  heap_.push_back({merit, offered_, row});
  std::push_heap(heap_.begin(), heap_.end());
}

std::vector<StudyRow> WorstRows::take() {
  std::sort_heap(heap_.begin(), heap_.end());
  std::vector<StudyRow> rows;
  rows.reserve(heap_.size());
  for (Entry& entry : std::exchange(heap_, {})) rows.push_back(std::move(entry.row));
  return rows;
}

}  // namespace loopflow
