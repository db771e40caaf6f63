#include <algorithm>
#include <random>

#include "generate/generate.hpp"
#include "improve/checks.hpp"
#include "support/optimum.hpp"
#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

TEST_CASE("every family comes within 1% of the optimum, and the ordinary ones get a bound within 2.5%") {
  for (const generate::Family& family : generate::families()) {
    const Graph graph = generate::make(family.name, 10);
    const double best = optimum(graph).weight;
    for (const Matching& start : {match(graph), no_pairs(graph)}) {
      CAPTURE(family.name, start.size());
      const Improvement found = improve(graph, start);
      require_sound(graph, start, found);
      CHECK(found.matching.weight() >= 0.99 * best);
      CHECK(found.upper_bound >= best);
      if (!family.hard) CHECK(found.upper_bound <= 1.025 * best);
    }
  }
}

TEST_CASE("searches get more budget where the weights differ too little to steer them") {
  constexpr Node side = 1024;
  std::mt19937_64 random(1);
  const auto fraction = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  std::vector<double> appeal(2 * side);
  std::ranges::generate(appeal, fraction);
  std::vector<Edge> edges;
  for (Node edge = 0; edge < 16 * side; ++edge) {
    const Node left = edge / 16;
    const auto right = static_cast<Node>(side + random() % side);
    edges.push_back({left, right, appeal[left] + appeal[right] + fraction() / 10});
  }
  const Graph graph = graph_of(2 * side, edges);
  CHECK(improve(graph, match(graph)).outcome == Outcome::within_gap);
}

TEST_CASE("a wider gap stops sooner, with a proof of that gap") {
  const Graph graph = generate::make("uniform", 10);
  double lighter = 0;
  for (const double gap : {0.2, 0.05, 0.005, 0.002}) {
    CAPTURE(gap);
    const Improvement found = improve(graph, match(graph), {.gap = gap});
    CHECK(found.outcome == Outcome::within_gap);
    CHECK(found.matching.weight() > lighter);
    lighter = found.matching.weight();
  }
}

}  // namespace
}  // namespace pairup::testing
