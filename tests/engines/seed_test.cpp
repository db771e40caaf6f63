// Ties by seed.
#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>

#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

/// From the definition in docs/library.md, and with none of the library's code.
std::pair<std::uint64_t, std::uint64_t> documented_key(std::uint64_t seed, std::uint64_t id) {
  const auto mix = [](std::uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
  };
  const auto stir = [](std::uint64_t x, std::uint64_t bits) {
    const std::uint64_t y = (x + bits) * (bits >> 16 | 1) % 1024;
    return y ^ y >> 5;
  };
  const std::uint64_t tile = mix(mix(seed) + id / 1024);
  return {tile, stir(stir(id, tile), tile >> 32)};
}

std::vector<Edge> grid(Node side) {
  std::vector<Edge> edges;
  for (Node node = 0; node < side * side; ++node) {
    if (node % side != 0) edges.push_back({node - 1, node});
    if (node >= side) edges.push_back({node - side, node});
  }
  return edges;
}

TEST_CASE("a seed gives the order that the docs define") {
  constexpr Node side = 57;
  const std::uint64_t seed = GENERATE(std::uint64_t{1}, UINT64_MAX);
  std::vector<Edge> edges = grid(side);
  const Graph graph = graph_of(side * side, edges);
  std::ranges::sort(edges, {}, [&](const Edge& edge) {
    const auto one = documented_key(seed, edge.one), other = documented_key(seed, edge.other);
    return std::pair(std::min(one, other), std::max(one, other));
  });
  std::vector<Node> mates(std::size_t{side} * side, unmatched);
  for (const Edge& edge : edges) {
    if (mates[edge.one] == unmatched && mates[edge.other] == unmatched) mates[mates[edge.one] = edge.other] = edge.one;
  }
  CHECK(std::ranges::equal(match(graph, {.seed = seed}).mates(), mates));
  CHECK(check(graph, mates, {.seed = seed}).greedy);
  CHECK_FALSE(check(graph, mates, {.seed = seed - 1}).greedy);
}

TEST_CASE("every engine and the checker follow a seed") {
  for (std::uint64_t seed = 1; seed < 120; ++seed) {
    Recipe recipe = random_recipe(seed, 100);
    if (seed < 4) recipe = {.seed = seed, .nodes = 15000, .shape = Shape::hubs, .weights = static_cast<Weights>(seed)};
    INFO(describe(recipe));
    const Graph graph = random_graph(recipe);
    const Order order = all_orders[seed % 3];
    const Matching expected = match(graph, {.engine = Engine::sequential, .order = order, .seed = seed});
    REQUIRE(check(graph, expected.mates(), {.order = order, .seed = seed}).greedy);
    for (const Engine engine : {Engine::mailbox, Engine::protocol}) {
      const Matching found = match(graph, {.engine = engine, .order = order, .seed = seed});
      REQUIRE(std::ranges::equal(found.mates(), expected.mates()));
      REQUIRE(found.weight() == expected.weight());
    }
  }
}

TEST_CASE("on a mesh without weights, two seeds share under two thirds of their pairs") {
  const Node side = GENERATE(20, 64, 150);
  const Graph graph = graph_of(side * side, grid(side));
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Matching one = match(graph, {.seed = seed}), other = match(graph, {.seed = seed + 1});
    std::size_t shared = 0;
    for (Node node = 0; node < side * side; ++node)
      shared += one.mates()[node] < node && one.mates()[node] == other.mates()[node] ? 1 : 0;
    CHECK(3 * shared < 2 * one.size());
  }
}

}  // namespace
}  // namespace pairup::testing
