// Graphs on which the greedy matching has half the optimum, or barely more.
#include <string>

#include "improve/checks.hpp"
#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

constexpr Node size = 120;
constexpr long double bait = 1.001;

struct Trap {
  std::string name;
  Node nodes;
  std::vector<Edge> edges;
  double optimum;
};

/// Greedy pairs node i with size + i, and so strands the tails 2 size + i and 3 size + i.
Trap with_tails(const std::string& name, bool (*joined)(Node, Node), bool (*tail)(Node, Node)) {
  Trap trap{name, 4 * size, {}, 2 * size};
  for (Node one = 0; one < size; ++one) {
    for (Node other = 0; other < size; ++other) {
      if (joined(one, other)) trap.edges.push_back({one, size + other, bait});
      if (!tail(one, other)) continue;
      trap.edges.push_back({one, 2 * size + other, 1});
      trap.edges.push_back({size + one, 3 * size + other, 1});
    }
  }
  return trap;
}

/// Each left node likes the first right nodes best, but the last left nodes have no others.
Trap staircase() {
  Trap trap{"a staircase of equal weights", 2 * size, {}, size};
  for (Node one = 0; one < size; ++one) {
    for (Node other = 0; one + other < size; ++other) trap.edges.push_back({one, size + other, 1});
  }
  return trap;
}

std::vector<Trap> traps() {
  const auto same = [](Node one, Node other) { return one == other; };
  const auto any = [](Node, Node) { return true; };
  return {with_tails("paths of three edges", same, same), with_tails("a dense core", any, same),
          with_tails("tails that everyone wants", same, any), staircase()};
}

TEST_CASE("graphs that hold greedy at one half get the guarantee, whatever the gap") {
  for (const Trap& trap : traps()) {
    INFO(trap.name);
    const Graph graph = graph_of(trap.nodes, trap.edges);
    const Matching greedy = match(graph);
    REQUIRE(greedy.weight() < 0.501 * trap.optimum);
    CHECK(verify(graph, guarantee_alone(graph, greedy)).weight >= promised_share * trap.optimum);
    for (const double gap : {0.005, 0.5, 1.0}) {
      CAPTURE(gap);
      const Improvement found = improve(graph, greedy, {.gap = gap});
      require_sound(graph, greedy, found, {.gap = gap});
      CHECK(found.matching.weight() >= (gap < 0.01 ? 0.9 : promised_share) * trap.optimum);
      CHECK(found.upper_bound >= trap.optimum);
    }
  }
}

TEST_CASE("triangles keep the bound loose, and the outcome says so") {
  std::vector<Edge> edges;
  for (Node node = 0; node < 3 * size; ++node) edges.push_back({node, node / 3 * 3 + (node + 1) % 3});
  const Graph graph = graph_of(3 * size, edges);
  const Improvement found = improve(graph, no_pairs(graph));
  CHECK(found.matching.weight() == size);
  CHECK(found.upper_bound == Approx(1.5 * size).epsilon(0.01));
  CHECK(found.outcome == Outcome::stalled);
}

}  // namespace
}  // namespace pairup::testing
