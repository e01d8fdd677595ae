#include <doctest/doctest.h>

#include <algorithm>
#include <bitset>
#include <utility>

#include "engine/convergence/loop_survey.hpp"
#include "engine/topology/bounded_basis.hpp"
#include "engine/topology/face_basis.hpp"
#include "engine/topology/planar_subgraph.hpp"
#include "engine/topology/planarity.hpp"
#include "tests/paper/support.hpp"
#include "tests/support/network_builder.hpp"
#include "tests/support/random_network.hpp"

using namespace loopflow;
using namespace loopflow::testing;

namespace {

/// The ground's edges meet `source_count` sources at random.
GroundedGraph with_sources(Index vertex_count, const std::vector<Edge>& edges, Index source_count = 1) {
  GroundedGraph grounded{.graph = Graph(vertex_count, edges), .switchable = std::vector<bool>(edges.size())};
  Dice dice(edges.size());
  const auto source = [&](Index vertex) {
    return vertex == GroundedGraph::ground ? dice.below(source_count) : no_index;
  };
  for (const Edge& ends : edges) grounded.sources.push_back({source(ends.from), source(ends.to)});
  return grounded;
}

std::vector<Edge> random_edges(Dice& dice, Index vertex_count, Index count) {
  std::vector<Edge> edges(count);
  for (Edge& ends : edges) ends = {dice.below(vertex_count), dice.below(vertex_count)};
  return edges;
}

std::vector<Edge> grid_edges(Index side) {
  std::vector<Edge> edges;
  for (Index vertex = 0; vertex < side * side; ++vertex) {
    if (vertex % side > 0) edges.push_back({vertex - 1, vertex});
    if (vertex >= side) edges.push_back({vertex - side, vertex});
  }
  return edges;
}

bool is_closed_walk(const Graph& graph, std::span<const Arc> loop) {
  std::vector<Index> starts;
  std::vector<Index> ends;
  for (const Arc arc : loop) {
    starts.push_back(graph.source(arc));
    ends.push_back(graph.target(arc));
  }
  return std::is_permutation(starts.begin(), starts.end(), ends.begin());
}

/// By elimination modulo 2, where independence implies it over the reals.
void check_is_basis(const Graph& graph, const CycleBasis& basis) {
  DisjointSets joined(graph.vertex_count());
  Index cycles = 0;
  for (Index edge = 0; edge < graph.edge_count(); ++edge) {
    if (!joined.join(graph.edge(edge).from, graph.edge(edge).to)) ++cycles;
  }
  REQUIRE(basis.size() == cycles);
  using Row = std::bitset<256>;
  std::vector<Row> pivots(graph.edge_count());
  for (Index loop = 0; loop < basis.size(); ++loop) {
    REQUIRE(is_closed_walk(graph, basis.loop(loop)));
    Row row;
    for (const Arc arc : basis.loop(loop)) row.set(arc.edge());
    REQUIRE(row.count() == basis.loop(loop).size());
    Index edge = 0;
    for (; edge < graph.edge_count() && !(row[edge] && pivots[edge].none()); ++edge) {
      if (row[edge]) row ^= pivots[edge];
    }
    REQUIRE(edge < graph.edge_count());
    pivots[edge] = row;
  }
}

bool planar_without(const Graph& graph, const std::vector<Index>& removed) {
  std::vector<bool> gone(graph.edge_count());
  for (const Index edge : removed) gone[edge] = true;
  std::vector<Edge> kept;
  for (Index edge = 0; edge < graph.edge_count(); ++edge) {
    if (!gone[edge] && graph.edge(edge).from != graph.edge(edge).to) kept.push_back(graph.edge(edge));
  }
  return is_planar(graph.vertex_count(), kept);
}

}  // namespace

TEST_CASE("faces and Rizzi's loops are bases of any multigraph") {
  for (int seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Index vertices = 1 + dice.below(seed % 2 == 0 ? 8 : 70);
    const GroundedGraph grounded =
        with_sources(vertices, random_edges(dice, vertices, dice.below(2 * vertices + 12)), 1 + dice.below(5));
    check_is_basis(grounded.graph, face_basis(grounded).loops);
    const CycleBasis bounded = rizzi_basis(grounded.graph);
    check_is_basis(grounded.graph, bounded);
    CHECK(static_cast<double>(bounded.total_length()) <= basis_length_bound(grounded.graph));
  }
}

TEST_CASE("in a planar graph no edge lies on more than two faces, parallel ones included") {
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    std::vector<Edge> edges;
    for (const Edge& ends : grid_edges(6)) {
      for (Index copies = dice.below(4); copies > 0; --copies) {
        edges.push_back(dice.chance(0.5) ? ends : Edge{ends.to, ends.from});
      }
    }
    const GroundedGraph grounded = with_sources(36, edges);
    const FaceBasis faces = face_basis(grounded);
    check_is_basis(grounded.graph, faces.loops);
    CHECK(faces.crossings == 0);
    CHECK(faces.loops.transposed(grounded.graph.edge_count()).longest_length() <= 2);
  }
}

TEST_CASE("a grid's faces are its cells") {
  const CycleBasis basis = face_basis(with_sources(900, grid_edges(30))).loops;
  CHECK(basis.size() == 29 * 29);
  CHECK(basis.longest_length() == 4);
}

TEST_CASE("Kuratowski's graphs have one crossing") {
  std::vector<Edge> complete;
  std::vector<Edge> bipartite;
  for (Index from = 0; from < 6; ++from) {
    for (Index to = 0; to < from; ++to) {
      if (from < 5) complete.push_back({from, to});
      if (from >= 3 && to < 3) bipartite.push_back({from, to});
    }
  }
  CHECK(face_basis(with_sources(5, complete)).crossings == 1);
  CHECK(face_basis(with_sources(6, bipartite)).crossings == 1);
}

TEST_CASE("mains that cross a grid are the crossings, and the streets are not") {
  constexpr Index side = 30;
  std::vector<Edge> edges{
      {3 * side + 3, 25 * side + 20}, {5 * side + 20, 9 * side + 24}, {20 * side + 2, 20 * side + 6}};
  for (const Edge& street : grid_edges(side)) edges.push_back(street);
  std::vector<Index> crossings = crossing_edges(Graph(side * side, edges));
  std::sort(crossings.begin(), crossings.end());
  CHECK(crossings == std::vector<Index>{0, 1, 2});
}

TEST_CASE("a graph too tangled to search in full still gets a planar subgraph") {
  Dice dice(1);
  const Graph graph(2000, random_edges(dice, 2000, 5000));
  const std::vector<Index> crossings = crossing_edges(graph);
  CHECK(planar_without(graph, crossings));
  CHECK(crossings.size() < SpanningTree(graph, {}).chords.size());
}

TEST_CASE("a basis beyond the length bound is replaced") {
  // A ladder's rungs, closed through its two rails and its first rung, have a total length quadratic in their number.
  constexpr Index rungs = 80;
  std::vector<Edge> edges;
  for (Index i = 0; i < rungs; ++i) {
    edges.push_back({2 * i, 2 * i + 1});
    if (i > 0) edges.insert(edges.end(), {{2 * i - 2, 2 * i}, {2 * i - 1, 2 * i + 1}});
  }
  const Graph ladder(2 * rungs, edges);
  std::vector<bool> avoided(edges.size());
  for (std::size_t edge = 1; edge < edges.size(); edge += 3) avoided[edge] = true;
  const SpanningTree tree(ladder, avoided);
  const CycleBasis poor = tree_loops(ladder, tree, tree.chords);
  REQUIRE(static_cast<double>(poor.total_length()) > basis_length_bound(ladder));
  const CycleBasis replaced = within_length_bound(ladder, poor);
  check_is_basis(ladder, replaced);
  CHECK(static_cast<double>(replaced.total_length()) <= basis_length_bound(ladder));
}

TEST_CASE("a survey sets paths between sources apart, and walks each loop in order") {
  // A square with a diagonal and a reservoir at each corner.
  NetworkBuilder builder;
  for (Index corner = 0; corner < 4; ++corner) builder.junction(0, 1);
  for (Index corner = 0; corner < 4; ++corner) {
    builder.pipe(corner, (corner + 1) % 4, 100, 1);
    builder.pipe(builder.reservoir(100), corner, 100, 1);
  }
  builder.pipe(0, 2, 100, 1);
  const Network& network = builder.network;
  const LoopSurvey survey = survey_loops(network, BasisKind::face);
  CHECK(survey.loops.size() == 5);
  CHECK(survey.source_paths == 3);
  CHECK(survey.total_length == 15);
  CHECK(survey.max_loops_per_link == 2);
  CHECK(survey.crossings == 0);

  const Graph graph = network_graph(network);
  for (const LoopSurvey::Loop& loop : survey.loops) {
    Index at = loop.sources ? loop.sources->from : graph.target(loop.links.back());
    for (const Arc arc : loop.links) CHECK(graph.source(arc) == std::exchange(at, graph.target(arc)));
    if (loop.sources) CHECK(at == loop.sources->to);
  }
}
