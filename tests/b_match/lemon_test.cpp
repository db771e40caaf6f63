#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>
#include <random>

#include "support/lemon_solver.hpp"
#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

TEST_CASE("the optimum with capacities is that of LEMON's flows, on any threads") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    std::mt19937_64 random(seed);
    const Node left = seed < 4 ? 900 : 5 + random() % 150, right = 5 + random() % 200;
    const std::int64_t sign = seed % 3 == 2 ? -1 : 1;
    std::vector<WholeEdge> flows;
    std::vector<Edge> edges;
    for (Node pair = 0, odds = 2 + random() % 20, range = 2 << random() % 16; pair < left * right; ++pair) {
      if (random() % odds != 0) continue;
      const auto weight = static_cast<std::int64_t>(random() % range);
      flows.push_back({pair % left, left + pair / left, sign * weight});
      edges.push_back({flows.back().one, flows.back().other, static_cast<long double>(weight)});
    }
    std::vector<std::int64_t> capacities(left + right);
    std::ranges::generate(capacities, [&] { return random() % 7; });
    const Graph graph = graph_of(left + right, edges, {.weights = Element::int64});
    ExactOptions options{.order = sign < 0 ? Order::lightest : Order::heaviest, .most_pairs = seed % 3 != 0};
    const FlowResult theirs = flow_with_lemon(capacities, flows, options.most_pairs, seed % 2 == 0);
    const BMatching ours = b_match_exact(graph, capacities, options);
    CAPTURE(seed);
    CHECK(ours.weight() == static_cast<double>(sign * theirs.weight));
    CHECK((!options.most_pairs || std::cmp_equal(ours.size(), theirs.pairs)));
    options.threads = 1;
    CHECK(b_match_exact(graph, capacities, options).pairs() == ours.pairs());
  }
}

}  // namespace
}  // namespace pairup::testing
