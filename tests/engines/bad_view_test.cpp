#include <catch2/catch.hpp>
#include <cmath>
#include <pairup/pairup.hpp>

#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

using Catch::Contains;

bool lists(const GraphView& graph, Node from, Node to) {
  for (std::uint64_t arc = graph.offset(from); arc < graph.offset(from + 1); ++arc) {
    if (graph.target(arc) == to) return true;
  }
  return false;
}

/// Whether match() throws an Error, or pairs both ways over edges that at least one end lists.
bool throws_or_pairs_soundly(const GraphView& graph, const Options& options) {
  Matching found;
  try {
    found = match(graph, options);
  } catch (const Error&) {
    return true;
  }
  const std::span<const Node> mates = found.mates();
  std::size_t paired = 0;
  for (Node node = 0; node < mates.size(); ++node) {
    const Node mate = mates[node];
    if (mate == unmatched) continue;
    if (mate >= mates.size() || mate == node || mates[mate] != node) return false;
    if (!lists(graph, node, mate) && !lists(graph, mate, node)) return false;
    ++paired;
  }
  return mates.size() == graph.node_count() && paired == 2 * found.size();
}

TEST_CASE("the usual slips throw on every engine") {
  const Node nodes = GENERATE(2, 30, 12000);
  const std::vector<Edge> edges = random_edges({.nodes = nodes, .shape = Shape::hubs});
  const auto changed = [](std::vector<Edge> arcs, const std::function<void(Edge&)>& change) {
    std::ranges::for_each(arcs, change);
    return arcs;
  };
  const auto with_weight = [&](long double weight) {
    std::vector<Edge> spoilt = edges;
    spoilt[spoilt.size() / 2].weight = weight;
    return graph_of(nodes, spoilt);
  };
  const auto upward = [](Edge& arc) { arc = {std::min(arc.one, arc.other), std::max(arc.one, arc.other), arc.weight}; };
  const auto reverse = [](Edge& arc) { std::swap(arc.one, arc.other); };
  const std::vector<std::pair<std::string, Graph>> slips{
      {"count from 1", graph_of_arcs(nodes, changed(arcs_of(edges), [](Edge& arc) { ++arc.other; }))},
      {"one triangle only", graph_of_arcs(nodes, changed(edges, upward))},
      {"one triangle only", graph_of_arcs(nodes, changed(changed(edges, upward), reverse))},
      {"NaN", with_weight(NAN)},
      {"NaN", with_weight(-NAN)},
      {"infinity", with_weight(INFINITY)},
      {"infinity", with_weight(-INFINITY)}};
  for (const auto& slip : slips) {
    for (const Engine engine : {Engine::mailbox, Engine::protocol, Engine::sequential}) {
      for (const Order order : all_orders) {
        CAPTURE(nodes, engine, order);
        CHECK_THROWS_WITH(match(slip.second, {.engine = engine, .order = order}), Contains(slip.first));
      }
    }
  }
}

TEST_CASE("offsets and ids out of range throw on every engine") {
  const Engine engine = GENERATE(Engine::mailbox, Engine::protocol, Engine::sequential);
  CAPTURE(engine);
  using Indices = std::vector<std::int64_t>;
  const Indices offsets{0, 1, 3, 4};
  const Indices targets{1, 0, 2, 1};
  for (const Indices& bad : {Indices{0, 3, 1, 4}, Indices{0, 1, 1 << 30, 4}, Indices{0, -1, 3, 4}}) {
    CHECK_THROWS_AS(match(GraphView(bad, targets), {.engine = engine}), Error);
  }
  for (const Indices& bad : {Indices{1, 0, -1, 1}, Indices{1, 0, 1 << 30, 1}, Indices{1, 0, (1LL << 32) + 2, 1}}) {
    CHECK_THROWS_AS(match(GraphView(offsets, bad), {.engine = engine}), Error);
  }
}

TEST_CASE("rows that overlap are refused before two lanes can share them") {
  // Each half of the nodes runs through all the arcs. ThreadSanitizer would see a lane write to what the other has.
  const Graph graph = random_graph({.nodes = 40000, .weights = GENERATE(Weights::ties, Recipe().weights)});
  std::vector<std::uint64_t> offsets;
  std::vector<Node> targets;
  std::vector<double> weights;
  for (std::uint64_t arc = 0; arc < graph.arc_count(); ++arc) {
    targets.push_back(graph.target(arc));
    weights.push_back(graph.weight(arc));
  }
  for (Node node = 0; node < 40000; ++node) offsets.push_back(graph.offset(node % 20000 * 2));
  offsets.push_back(targets.size());
  const GraphView view(offsets, targets, weights);
  for (const std::uint64_t seed : {0, 1}) {
    for (const Engine engine : {Engine::mailbox, Engine::protocol}) {
      CHECK_THROWS_WITH(match(view, {.engine = engine, .seed = seed}), Contains("offsets must rise"));
    }
  }
  CHECK_THROWS_WITH(improve(view, match(graph)), Contains("offsets must rise"));
  CHECK_THROWS_WITH(match_exact(view), Contains("offsets must rise"));
  CHECK_THROWS_WITH(verify(view, match(graph).mates()), Contains("offsets must rise"));
}

TEST_CASE("a view that is not symmetric throws or gives some matching") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Recipe recipe = random_recipe(seed, 30);
    if (seed < 6) recipe = {.seed = seed, .nodes = 12000, .weights = static_cast<Weights>(seed)};
    INFO(describe(recipe));
    const Graph graph = lopsided_graph(recipe, seed);
    for (const Engine engine : {Engine::mailbox, Engine::protocol, Engine::sequential}) {
      CAPTURE(engine);
      REQUIRE(throws_or_pairs_soundly(graph, {.engine = engine, .order = all_orders[seed % 3]}));
    }
  }
}

}  // namespace
}  // namespace pairup::testing
