#pragma once

// What the functions that give results on arrays share.

#include <span>

#include "engine/model/error_codes.hpp"
#include "engine/model/network.hpp"

namespace loopflow::toolkit {

/// The nodes or the links that the caller has chosen.
class Choice {
 public:
  Choice(int count, const int* indices, Index available, int code) : count_(count), indices_(indices) {
    require(count >= 0 && (indices != nullptr || count <= available), errc::bad_parameter);
    if (indices == nullptr) return;
    for (const int index : std::span(indices, count)) require(index >= 1 && index <= available, code);
  }

  std::size_t size() const { return count_; }

  /// The position in the sorted network of the i-th.
  Index operator[](std::size_t i) const { return indices_ == nullptr ? static_cast<Index>(i) : indices_[i] - 1; }

  /// `value` takes such a position.
  template <class Number, class Value>
  void fill(Number* values, Value value) const {
    if (indices_ == nullptr) {
      for (Index i = 0; i < count_; ++i) values[i] = value(i);
    } else {
      for (Index i = 0; i < count_; ++i) values[i] = value(indices_[i] - 1);
    }
  }

 private:
  Index count_;
  const int* indices_;
};

struct Choices {
  Choices(const Network& network, int node_count, const int* node_indices, int link_count, const int* link_indices)
      : nodes(node_count, node_indices, network.node_count(), errc::undefined_node),
        links(link_count, link_indices, network.link_count(), errc::undefined_link) {}

  Choice nodes;
  Choice links;
};

constexpr float plain_status(LinkStatus status) { return is_closed(status) ? 0 : status == LinkStatus::active ? 2 : 1; }

}  // namespace loopflow::toolkit
