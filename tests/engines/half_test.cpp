#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>

#include "support/optimum.hpp"
#include "support/random_graph.hpp"

using namespace pairup;
using namespace pairup::testing;

TEST_CASE("The protocol's weight is at least half the optimum") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Recipe recipe = random_recipe(seed, 40);
    if (recipe.weights == Weights::extreme) continue;
    INFO(describe(recipe));
    const Graph graph = random_graph(recipe);
    REQUIRE(2 * match(graph, {.engine = Engine::protocol}).weight() >= optimum(graph).weight);
  }
}

TEST_CASE("Half is all that can be promised") {
  const Graph path = graph_of(4, {{0, 1, 1000}, {1, 2, 1001}, {2, 3, 1000}});
  CHECK(match(path, {.engine = Engine::protocol}).weight() == 1001);
  CHECK(optimum(path).weight == 2000);
}
