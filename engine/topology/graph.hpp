#pragma once

#include <bit>
#include <numeric>
#include <span>
#include <vector>

#include "engine/model/network.hpp"

namespace loopflow {

struct Edge {
  Index from = no_index;
  Index to = no_index;
};

/// An edge taken in one of its two directions.
class Arc {
 public:
  Arc() = default;
  Arc(Index edge, bool reversed) : code_(2 * edge + (reversed ? 1 : 0)) {}

  Index edge() const { return code_ >> 1; }
  bool reversed() const { return (code_ & 1) != 0; }
  int sign() const { return reversed() ? -1 : 1; }
  /// `value` times the sign.
  double orient(double value) const {
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) ^ static_cast<std::uint64_t>(code_) << 63);
  }
  Arc opposite() const { return {edge(), !reversed()}; }
  /// A distinct number below twice the edge count.
  Index code() const { return code_; }
  bool operator==(const Arc&) const = default;

 private:
  Index code_ = -1;
};

/// A multigraph with the arcs that leave each vertex, in the order of their edges. Self-loops are allowed.
class Graph {
 public:
  struct Step {
    Arc arc;
    Index target = no_index;
  };

  Graph() = default;
  Graph(Index vertex_count, std::vector<Edge> edges);

  Index vertex_count() const { return static_cast<Index>(first_.size()) - 1; }
  Index edge_count() const { return static_cast<Index>(edges_.size()); }
  const Edge& edge(Index index) const { return edges_[index]; }
  Index source(Arc arc) const { return arc.reversed() ? edges_[arc.edge()].to : edges_[arc.edge()].from; }
  Index target(Arc arc) const { return source(arc.opposite()); }
  Index degree(Index vertex) const { return first_[vertex + 1] - first_[vertex]; }
  std::span<const Step> steps(Index vertex) const {
    return {steps_.data() + first_[vertex], static_cast<std::size_t>(degree(vertex))};
  }

 private:
  std::vector<Edge> edges_;
  std::vector<Index> first_{0};
  std::vector<Step> steps_;
};

/// A vertex for each node and an edge for each link, with the network's indices.
Graph network_graph(const Network& network);

/// Union-find over vertices.
class DisjointSets {
 public:
  explicit DisjointSets(Index count = 0) : parent_(count) { reset(); }

  void reset() { std::iota(parent_.begin(), parent_.end(), 0); }
  Index find(Index item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }
  /// Returns whether the two were apart.
  bool join(Index first, Index second) {
    first = find(first);
    second = find(second);
    parent_[std::max(first, second)] = std::min(first, second);
    return first != second;
  }

 private:
  std::vector<Index> parent_;
};

}  // namespace loopflow
