#include "engine/model/editing/references.hpp"

#include <algorithm>

namespace loopflow {
namespace {

/// Tells whether a control or a rule names one node or link.
struct NamesElement {
  RuleObject object;
  Index element;

  bool operator()(const Control& control) const {
    return (object == RuleObject::node ? control.node : control.link) == element;
  }
  bool operator()(const Premise& premise) const { return premise.object == object && premise.element == element; }
  bool operator()(const Action& action) const { return object == RuleObject::link && action.link == element; }
  bool operator()(const Rule& rule) const {
    return any(rule.premises) || any(rule.then_actions) || any(rule.else_actions);
  }

  template <class Item>
  bool any(const std::vector<Item>& items) const {
    return std::any_of(items.begin(), items.end(), *this);
  }
};

}  // namespace

bool is_controlled(const Network& network, RuleObject object, Index element) {
  const NamesElement names{object, element};
  return names.any(network.controls) || names.any(network.rules);
}

void remove_controls_on(Network& network, RuleObject object, Index element) {
  std::erase_if(network.controls, NamesElement{object, element});
  std::erase_if(network.rules, NamesElement{object, element});
}

}  // namespace loopflow
