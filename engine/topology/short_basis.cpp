// The chords are placed one at a time, each closed by a shortest path through the tree and the chords before it. Every
// loop then has an edge that no earlier loop has, so the loops are independent. Afterwards a loop that shares more than
// half of a neighbour is replaced by their difference, which keeps them independent.

#include "engine/topology/short_basis.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>
#include <utility>

namespace loopflow {
namespace {

/// Closes chords by searching from both of their ends through the edges placed so far.
class LoopCloser {
 public:
  LoopCloser(const Graph& graph, const std::vector<Index>& chords)
      : graph_(graph), placed_(graph.edge_count(), 1), visits_(graph.vertex_count()) {
    for (const Index chord : chords) placed_[chord] = 0;
  }

  /// Places the chord and adds its loop, unless the search would have to reach more than `budget` vertices.
  bool close(Index chord, std::size_t budget, CycleBasis& basis) {
    const Edge& ends = graph_.edge(chord);
    loop_.assign(1, Arc(chord, false));
    if (ends.from != ends.to && !search(ends.to, ends.from, budget)) return false;
    placed_[chord] = 1;
    basis.add(loop_);
    return true;
  }

  /// The steps looked at so far.
  std::int64_t effort() const { return effort_; }

 private:
  struct Visit {
    Index mark = 0;
    Arc arrived_by;
  };
  struct Front {
    Index mark = 0;
    std::vector<Index> reached;
    std::size_t next = 0;
    /// The vertices that it has yet to leave.
    std::size_t width = 0;
  };

  /// A hub, such as the ground of many tanks, counts as many vertices, so that the other front comes to it.
  std::size_t weight_of(Index vertex) const {
    constexpr Index ordinary_degree = 32;
    return graph_.degree(vertex) <= ordinary_degree ? 1 : graph_.degree(vertex) / 2;
  }

  bool search(Index start, Index goal, std::size_t budget) {
    begin(fronts_[0], start);
    begin(fronts_[1], goal);
    while (fronts_[0].reached.size() + fronts_[1].reached.size() <= budget) {
      const int side = fronts_[0].width <= fronts_[1].width ? 0 : 1;
      if (widen(side)) return true;
    }
    return false;
  }

  void begin(Front& front, Index vertex) {
    front.mark = ++last_mark_;
    front.reached.assign(1, vertex);
    front.next = 0;
    front.width = weight_of(vertex);
    visits_[vertex].mark = front.mark;
  }

  /// Advances one front by a level. Where it meets the other, completes the loop.
  bool widen(int side) {
    Front& front = fronts_[side];
    const Index other = fronts_[1 - side].mark;
    front.width = 0;
    for (const std::size_t end = front.reached.size(); front.next < end; ++front.next) {
      effort_ += graph_.degree(front.reached[front.next]);
      for (const Graph::Step& step : graph_.steps(front.reached[front.next])) {
        Visit& visit = visits_[step.target];
        if (visit.mark == front.mark || placed_[step.arc.edge()] == 0) continue;
        if (visit.mark == other) {
          trace(side == 0 ? step.arc : step.arc.opposite());
          return true;
        }
        visit = {front.mark, step.arc};
        front.reached.push_back(step.target);
        front.width += weight_of(step.target);
      }
    }
    return false;
  }

  void trace(Arc meeting) {
    loop_.push_back(meeting);
    for (Index at = graph_.source(meeting); at != fronts_[0].reached[0]; at = graph_.source(loop_.back())) {
      loop_.push_back(visits_[at].arrived_by);
    }
    for (Index at = graph_.target(meeting); at != fronts_[1].reached[0]; at = graph_.target(loop_.back())) {
      loop_.push_back(visits_[at].arrived_by.opposite());
    }
  }

  const Graph& graph_;
  std::vector<char> placed_;
  std::vector<Visit> visits_;
  std::array<Front, 2> fronts_;
  Index last_mark_ = 0;
  std::int64_t effort_ = 0;
  std::vector<Arc> loop_;
};

/// One pass that subtracts from each loop the neighbours that make it shorter.
class LoopShortener {
 public:
  LoopShortener(const CycleBasis& basis, Index edge_count)
      : before_(basis), loops_on_(basis.transposed(edge_count)), sign_(edge_count), shared_(basis.size()) {}

  CycleBasis run() {
    for (Index index = 0; index < before_.size(); ++index) {
      loop_.assign(before_.loop(index).begin(), before_.loop(index).end());
      for (const Arc arc : loop_) sign_[arc.edge()] = static_cast<signed char>(arc.sign());
      for (const Index neighbour : promising_neighbours(index)) subtract_if_shorter(current(neighbour));
      for (const Arc arc : loop_) sign_[arc.edge()] = 0;
      after_.add(loop_);
    }
    return std::move(after_);
  }

 private:
  std::span<const Arc> current(Index index) const {
    return index < after_.size() ? after_.loop(index) : before_.loop(index);
  }

  const std::vector<Index>& promising_neighbours(Index index) {
    neighbours_.clear();
    for (const Arc arc : loop_) {
      for (const Arc member : loops_on_.loop(arc.edge())) {
        if (member.edge() != index && shared_[member.edge()]++ == 0) neighbours_.push_back(member.edge());
      }
    }
    std::erase_if(neighbours_, [&](Index neighbour) {
      return 2 * static_cast<std::size_t>(std::exchange(shared_[neighbour], 0)) <= current(neighbour).size();
    });
    return neighbours_;
  }

  void subtract_if_shorter(std::span<const Arc> other) {
    int shared = 0;
    int agreement = 0;
    for (const Arc arc : other) {
      shared += std::abs(sign_[arc.edge()]);
      agreement += sign_[arc.edge()] * arc.sign();
    }
    // Shared edges must all cancel, or the difference would pass one of them twice.
    if (std::abs(agreement) != shared || 2 * static_cast<std::size_t>(shared) <= other.size()) return;
    for (const Arc arc : other) {
      const Arc added = agreement > 0 ? arc.opposite() : arc;
      if (sign_[arc.edge()] == 0) loop_.push_back(added);
      sign_[arc.edge()] = static_cast<signed char>(sign_[arc.edge()] + added.sign());
    }
    std::erase_if(loop_, [&](Arc arc) { return sign_[arc.edge()] == 0; });
  }

  const CycleBasis& before_;
  const CycleBasis loops_on_;
  CycleBasis after_;
  std::vector<signed char> sign_;
  std::vector<Index> shared_;
  std::vector<Index> neighbours_;
  std::vector<Arc> loop_;
};

constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();

/// Closes each chord that has the ends of an earlier one, and returns the others. A search would put all these loops
/// through one edge, which makes their part of the matrix dense, so only a few share each.
std::vector<Index> close_parallel_chords(const Graph& graph, const std::vector<Index>& chords, CycleBasis& basis) {
  constexpr Index loops_per_edge = 4;
  struct Bundle {
    Index from = no_index;
    Arc shared;
    Index loops = 0;
  };
  std::vector<char> is_open(graph.edge_count());
  for (const Index chord : chords) is_open[chord] = 1;
  std::vector<Bundle> bundle_to(graph.vertex_count());
  for (Index vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    for (const Graph::Step& step : graph.steps(vertex)) {
      if (step.target <= vertex || is_open[step.arc.edge()] == 0) continue;
      Bundle& bundle = bundle_to[step.target];
      if (bundle.from == vertex) {
        basis.add(std::array{step.arc, bundle.shared.opposite()});
        is_open[step.arc.edge()] = 0;
        if (++bundle.loops < loops_per_edge) continue;
      }
      bundle = {vertex, step.arc};
    }
  }
  std::vector<Index> open = chords;
  std::erase_if(open, [&](Index chord) { return is_open[chord] == 0; });
  return open;
}

// Chords with short loops go first, since each one placed may shorten those of the rest.
bool close_in_turn(LoopCloser& closer, std::vector<Index> open, std::int64_t most_effort, CycleBasis& basis) {
  constexpr std::size_t first_budget = 24;
  constexpr std::size_t budget_growth = 4;
  for (std::size_t budget = first_budget; !open.empty(); budget *= budget_growth) {
    std::size_t kept = 0;
    for (const Index chord : open) {
      if (!closer.close(chord, budget, basis)) open[kept++] = chord;
      if (closer.effort() > most_effort) return false;
    }
    open.resize(kept);
  }
  return true;
}

}  // namespace

CycleBasis close_chords(const Graph& graph, const std::vector<Index>& chords) {
  CycleBasis basis;
  LoopCloser closer(graph, chords);
  close_in_turn(closer, chords, unlimited, basis);
  return basis;
}

std::optional<CycleBasis> short_basis_within(const Graph& graph, const SpanningTree& tree, std::int64_t most_overlap) {
  constexpr double worthwhile_gain = 0.01;
  // Street networks take 10 to 30 steps for each edge.
  constexpr std::int64_t effort_per_edge = 100;
  // Shortening takes time in proportion to the overlap, and seldom removes more than half of it.
  constexpr std::int64_t most_shortening = 4;
  const bool is_limited = most_overlap != unlimited;
  const auto overlaps_more = [&](const CycleBasis& loops, std::int64_t factor) {
    return is_limited && overlap_of(loops, graph.edge_count()) > factor * most_overlap;
  };
  CycleBasis basis;
  LoopCloser closer(graph, tree.chords);
  const std::int64_t most_effort = is_limited ? effort_per_edge * graph.edge_count() + most_overlap : unlimited;
  if (!close_in_turn(closer, close_parallel_chords(graph, tree.chords, basis), most_effort, basis)) return {};
  for (;;) {
    if (overlaps_more(basis, most_shortening)) return {};
    const auto length = static_cast<double>(basis.total_length());
    basis = LoopShortener(basis, graph.edge_count()).run();
    if (static_cast<double>(basis.total_length()) >= (1 - worthwhile_gain) * length) break;
  }
  if (overlaps_more(basis, 1)) return {};
  return basis;
}

CycleBasis short_basis(const Graph& graph, const SpanningTree& tree) {
  return short_basis_within(graph, tree, unlimited).value_or(CycleBasis());
}

std::int64_t overlap_of(const CycleBasis& basis, Index edge_count) {
  std::vector<Index> loops_on(edge_count);
  std::int64_t overlap = 0;
  for (Index index = 0; index < basis.size(); ++index) {
    for (const Arc arc : basis.loop(index)) overlap += ++loops_on[arc.edge()];
  }
  return overlap;
}

}  // namespace loopflow
