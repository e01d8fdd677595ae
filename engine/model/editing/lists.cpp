#include "engine/model/editing/lists.hpp"

#include "engine/model/editing/references.hpp"

namespace loopflow {

void require_valid_id(std::string_view id) {
  constexpr std::size_t longest_id = 31;
  const bool one_token = id.find_first_of(" \t\r\n;") == std::string_view::npos && !id.starts_with('"');
  require(!id.empty() && id.size() <= longest_id && one_token, errc::bad_id);
}

Index add_pattern(Network& network, std::string_view id) {
  require_new_id(network.patterns, network.pattern_ids, id);
  return append_element(network.patterns, network.pattern_ids, {.id = std::string(id), .factors = {1}});
}

void remove_pattern(Network& network, Index pattern) {
  erase_element(network.patterns, network.pattern_ids, pattern);
  visit_pattern_references(network, [&](Index& reference) { follow_erasure(reference, pattern); });
}

Index add_curve(Network& network, std::string_view id) {
  require_new_id(network.curves, network.curve_ids, id);
  return append_element(network.curves, network.curve_ids, {.id = std::string(id), .x = {1}, .y = {1}});
}

void remove_curve(Network& network, Index curve) {
  erase_element(network.curves, network.curve_ids, curve);
  visit_curve_references(network, [&](Index& reference, CurveType) { follow_erasure(reference, curve); });
}

}  // namespace loopflow
