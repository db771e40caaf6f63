#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>

#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

void require_agreement(const Recipe& recipe, std::initializer_list<int> thread_counts) {
  INFO(describe(recipe));
  const Graph graph = random_graph(recipe);
  for (const Order order : all_orders) {
    const Matching reference = match(graph, {.engine = Engine::sequential, .order = order});
    REQUIRE(verify(graph, reference.mates(), order).fault.empty());
    for (const Engine engine : {Engine::mailbox, Engine::protocol}) {
      for (const int threads : thread_counts) {
        CAPTURE(order, engine, threads);
        const Matching found = match(graph, {.threads = threads, .engine = engine, .order = order});
        REQUIRE(std::ranges::equal(found.mates(), reference.mates()));
        REQUIRE(found.size() == reference.size());
        REQUIRE(found.weight() == reference.weight());
      }
    }
  }
}

TEST_CASE("the engines agree on every layout and kind of weight") {
  std::uint64_t seed = 0;
  for (const Layout& layout : all_layouts()) {
    for (int kind = 0; kind <= static_cast<int>(Weights::rising); ++kind) {
      Recipe recipe = random_recipe(seed++, 60);
      recipe.layout = layout;
      recipe.weights = static_cast<Weights>(kind);
      require_agreement(recipe, {1});
    }
  }
}

TEST_CASE("the engines agree on graphs large enough to share out") {
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    Recipe recipe = random_recipe(seed, 0);
    recipe.shape = static_cast<Shape>(seed % 5);
    recipe.weights = static_cast<Weights>(seed % 7);
    recipe.nodes = recipe.shape == Shape::dense ? 1000 : recipe.shape == Shape::chain ? 35000 : 17000;
    require_agreement(recipe, {1, 4});
  }
}

TEST_CASE("every engine follows the edge order") {
  const Engine engine = GENERATE(Engine::mailbox, Engine::protocol, Engine::sequential);
  CAPTURE(engine);
  const auto mates = [engine](const Graph& graph, Order order = Order::heaviest) {
    const Matching found = match(graph, {.engine = engine, .order = order});
    return std::vector<Node>(found.mates().begin(), found.mates().end());
  };
  const std::vector<Node> first{1, 0, unmatched};
  const std::vector<Node> second{unmatched, 2, 1};
  const std::vector<Node> neither(3, unmatched);
  CHECK(mates(Graph()).empty());
  CHECK(mates(graph_of(3, {{2, 1, 4}, {1, 0, 4}})) == first);
  CHECK(mates(graph_of(3, {{0, 1, 4}, {1, 2, 3}, {2, 1, 5}, {1, 1, 9}})) == second);
  CHECK(mates(graph_of(3, {{0, 1, 0x1p62L}, {1, 2, 0x1p62L + 1}}, {.weights = Element::int64})) == second);
  CHECK(mates(graph_of(3, {{0, 1, 0}, {1, 2, -1}})) == neither);
  CHECK(mates(graph_of(3, {{0, 1, 4}, {1, 2, -5}}), Order::magnitude) == second);
  CHECK(mates(graph_of(3, {{0, 1, 1}, {1, 2, 0}}), Order::lightest) == second);
  CHECK(mates(graph_of(3, {{0, 1, 0.0}, {1, 2, -0.0}}), Order::lightest) == first);
  CHECK(match(graph_of(2, {{0, 1, -5}}), {.engine = engine, .order = Order::magnitude}).weight() == 5);
}

}  // namespace
}  // namespace pairup::testing
