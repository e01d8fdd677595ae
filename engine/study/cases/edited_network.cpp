#include "engine/study/cases/edited_network.hpp"

#include <utility>

namespace loopflow {

Index EditedNetwork::Edits::note(Index index) {
  if (std::exchange(marked[index], 1) == 0) listed.push_back(index);
  return index;
}

template <class Element>
void EditedNetwork::Edits::undo(const std::vector<Element>& original, std::vector<Element>& copy) {
  for (const Index index : listed) {
    copy[index] = original[index];
    marked[index] = 0;
  }
  listed.clear();
}

EditedNetwork::EditedNetwork(const Network& original)
    : original_(&original),
      copy_(original),
      nodes_{std::vector<char>(original.nodes.size())},
      links_{std::vector<char>(original.links.size())} {}

void EditedNetwork::shut(Index index) {
  Link& data = link(index);
  data.initial_status = LinkStatus::closed;
  if (data.type == LinkType::check_valve_pipe) data.type = LinkType::pipe;
  if (data.pump) data.pump->speed_pattern = no_index;

  const auto is_on_link = [&](const auto& operation) { return operation.link == index; };
  std::erase_if(copy_.controls, is_on_link);
  for (Rule& rule : copy_.rules) {
    std::erase_if(rule.then_actions, is_on_link);
    std::erase_if(rule.else_actions, is_on_link);
  }
  operation_changed_ = true;
}

void EditedNetwork::undo() {
  nodes_.undo(original_->nodes, copy_.nodes);
  links_.undo(original_->links, copy_.links);
  copy_.hydraulics = original_->hydraulics;
  if (std::exchange(operation_changed_, false)) {
    copy_.controls = original_->controls;
    copy_.rules = original_->rules;
  }
}

}  // namespace loopflow
