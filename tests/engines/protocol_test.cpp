// The protocol engine as a whole: its pairs, its counts, its trace, and views that are not symmetric.
#include "engines/protocol/protocol.hpp"

#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>
#include <random>
#include <set>

#include "support/random_graph.hpp"

using namespace pairup;
using namespace pairup::testing;
namespace protocol = pairup::engines::protocol;

namespace {

/// Shares even a small graph among the threads.
Matching match_shared(const GraphView& graph, Order order = Order::heaviest, const protocol::Trace& trace = {}) {
  runtime::Team team(0);
  return protocol::match(graph, order, 0, team, trace, {.block = 3, .batch = 2});
}

}  // namespace

TEST_CASE("The protocol finds the greedy pairs and their weight") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Recipe recipe = random_recipe(seed, 90);
    INFO(describe(recipe));
    const Graph graph = random_graph(recipe);
    for (const Order order : all_orders) {
      const Matching expected = match(graph, {.engine = Engine::sequential, .order = order});
      const Matching found = match_shared(graph, order);
      REQUIRE(std::ranges::equal(found.mates(), expected.mates()));
      REQUIRE(found.size() == expected.size());
      REQUIRE(found.weight() == expected.weight());
    }
  }
}

TEST_CASE("A path of three nodes takes three requests and a drop") {
  const Stats stats = match(graph_of(3, {{0, 1, 5}, {1, 2, 7}}), {.engine = Engine::protocol}).stats();
  CHECK(stats.requests == 3);
  CHECK(stats.drops == 1);
}

TEST_CASE("The trace has each message that arrived, once, and after its causes") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Recipe recipe = random_recipe(seed, 200);
    INFO(describe(recipe));
    std::vector<Message> messages;
    const Matching found =
        match_shared(random_graph(recipe), Order::heaviest, [&](const Message& sent) { messages.push_back(sent); });

    std::set<std::pair<Node, Node>> requests, drops;
    bool in_order = true;
    for (const auto& [kind, from, to] : messages) {
      if (kind == Message::Kind::drop) in_order &= requests.contains({found.mates()[from], from});
      (kind == Message::Kind::drop ? drops : requests).emplace(from, to);
    }
    REQUIRE(in_order);
    REQUIRE(requests.size() == found.stats().requests);
    REQUIRE(drops.size() == found.stats().drops);
    REQUIRE(messages.size() == requests.size() + drops.size());
  }
}

TEST_CASE("An exception from the trace reaches the caller") {
  const Graph graph = random_graph({.nodes = 500});
  int left = 100;
  const auto failing = [&](const Message& /*sent*/) {
    if (--left == 0) throw std::range_error("disk full");
  };
  CHECK_THROWS_AS(match_shared(graph, Order::heaviest, failing), std::range_error);
}

TEST_CASE("The usual slips are errors") {
  CHECK_THROWS_AS(match_shared(graph_of_arcs(3, {{0, 1, 2}, {1, 2, 3}})), Error);
  CHECK_THROWS_WITH(match_shared(graph_of_arcs(2, {{0, 2, 1}, {1, 1, 1}})), Catch::Contains("count from 1"));
  CHECK_THROWS_WITH(match_shared(graph_of(2, {{0, 1, NAN}})), Catch::Contains("NaN"));
}

TEST_CASE("Nodes that wait for each other in a ring are an error, not a hang") {
  const Graph ring = graph_of_arcs(3, {{0, 1, 2}, {1, 2, 2}, {2, 0, 2}, {1, 0, 1}, {2, 1, 1}, {0, 2, 1}});
  CHECK_THROWS_AS(match_shared(ring), Error);
}

TEST_CASE("A view that is not symmetric gives an error or mates that agree") {
  int errors = 0;
  int matchings = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    std::mt19937_64 random(seed);
    std::vector<Edge> arcs = arcs_of(random_edges({.seed = seed, .nodes = 20, .weights = Weights::ties}));
    if (arcs.empty()) continue;
    for (int change = 0; change < 3; ++change) arcs[random() % arcs.size()].weight = random() % 5;
    if (seed % 3 == 0) arcs[random() % arcs.size()].other = static_cast<Node>(random() % 20);
    try {
      const Matching found = match_shared(graph_of_arcs(20, arcs));
      for (Node node = 0; node < 20; ++node) {
        if (const Node mate = found.mates()[node]; mate != unmatched) REQUIRE(found.mates()[mate] == node);
      }
      ++matchings;
    } catch (const Error&) {
      ++errors;
    }
  }
  CHECK(errors > 0);
  CHECK(matchings > 0);
}
