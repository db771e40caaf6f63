#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>

#include "support/optimum.hpp"
#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

TEST_CASE("the oracle finds what greed misses") {
  const Graph path = graph_of(4, {{0, 1, 1}, {1, 2, 1.25}, {2, 3, 1}});
  CHECK(match(path).weight() == 1.25);
  CHECK(optimum(path).weight == 2);
}

TEST_CASE("every engine reaches half of the optimum") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Recipe recipe = random_recipe(seed, 100);
    if (recipe.weights == Weights::extreme) recipe.weights = Weights::spread;
    INFO(describe(recipe));
    const Graph graph = random_graph(recipe);
    const Order order = all_orders[seed % 2];
    const double best = optimum(graph, order).weight;
    for (const Engine engine : {Engine::mailbox, Engine::protocol, Engine::sequential}) {
      const double weight = match(graph, {.engine = engine, .order = order}).weight();
      REQUIRE(2 * weight >= best);
      REQUIRE(weight <= best * (1 + 1e-12));
    }
  }
}

}  // namespace
}  // namespace pairup::testing
