#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/validate.hpp"
#include "io/lists/csv_list.hpp"

namespace loopflow {

/// Finds the nodes, links or patterns that a list or an option names, and words the complaint where there is none.
class NameFinder {
 public:
  NameFinder(const Network& network, ElementKind kind) : network_(&network), kind_(kind) {}

  /// `no_index` if there is none. The name may be in UTF-8 where the model's is not, and may have the apostrophe that
  /// guards it in our CSV files.
  Index find(std::string_view name);
  /// The element in a list's present row. The list fails if there is none.
  Index find_in(const CsvList& list, std::size_t column);
  /// The closest ID; empty if none is close.
  std::string_view near_miss(std::string_view name) const;
  /// "the model has no node J9; did you mean J19?"
  std::string complaint(std::string_view name) const;

  /// The nodes or links with a tag, in any letter case.
  std::vector<Index> tagged(std::string_view tag) const;
  /// For a tag that fits no `noun`.
  std::string tag_complaint(std::string_view tag, std::string_view noun) const;

 private:
  Index count() const;
  const std::string& id(Index element) const;
  std::string_view tag_of(Index element) const;
  std::string utf8(std::string_view text) const;
  Index find_exactly(std::string_view name) const;

  const Network* network_;
  ElementKind kind_;
  /// The IDs that are not UTF-8, by that form. It is filled at the first miss.
  std::map<std::string, Index, std::less<>> recoded_;
  bool has_recoded_ = false;
};

/// "; did you mean X?", or nothing if there is no X.
std::string did_you_mean(std::string_view suggestion);

}  // namespace loopflow
