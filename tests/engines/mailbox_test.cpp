#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>
#include <random>

#include "engines/engines.hpp"
#include "engines/mailbox/plans/outlook.hpp"
#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

using engines::mailbox::all_plans;
using engines::mailbox::instruction_sets;
using engines::mailbox::Plan;
using engines::mailbox::Tuning;

Matching match_with(const GraphView& graph, Order order, int threads, const Tuning& tuning, std::uint64_t seed = 0) {
  runtime::Team team(threads);
  return engines::match_mailbox(graph, order, seed, team, tuning);
}

void require_greedy(const GraphView& graph, Order order, int threads, Tuning tuning, std::uint64_t seed = 0) {
  const Matching expected = match(graph, {.engine = Engine::sequential, .order = order, .seed = seed});
  for (const std::string_view instruction_set : instruction_sets()) {
    for (const Plan plan : all_plans) {
      CAPTURE(order, threads, instruction_set, plan);
      tuning.instruction_set = instruction_set;
      tuning.plan = plan;
      const Matching found = match_with(graph, order, threads, tuning, seed);
      REQUIRE(std::ranges::equal(found.mates(), expected.mates()));
      REQUIRE(found.size() == expected.size());
      REQUIRE(found.weight() == expected.weight());
    }
  }
}

TEST_CASE("every instruction set and plan gives the greedy pairs on every layout") {
  std::uint64_t seed = 0;
  for (const Layout& layout : all_layouts()) {
    for (int weights = 0; weights <= static_cast<int>(Weights::rising); ++weights) {
      Recipe recipe = random_recipe(++seed, 90);
      recipe.layout = layout;
      recipe.weights = static_cast<Weights>(weights);
      INFO(describe(recipe));
      const Graph graph = random_graph(recipe);
      for (const Order order : all_orders) require_greedy(graph, order, 1, {});
      require_greedy(graph, all_orders[seed % 3], 1, {.cached_nodes = 1}, seed % 2 * seed);
    }
  }
}

TEST_CASE("any thresholds give the greedy pairs") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Recipe recipe = random_recipe(seed, 200);
    INFO(describe(recipe));
    std::mt19937_64 random(seed);
    const auto up_to = [&](std::uint32_t most) { return static_cast<std::uint32_t>(1 + random() % most); };
    const Tuning tuning{.block = up_to(40),
                        .batch = up_to(20),
                        .regions_per_lane = up_to(4),
                        .long_row = up_to(16),
                        .patience = static_cast<std::uint8_t>(up_to(3) - 1),
                        .shortlist = up_to(3),
                        .cached_nodes = up_to(200)};
    require_greedy(random_graph(recipe), all_orders[seed % 3], 1 + static_cast<int>(seed % 2), tuning,
                   seed % 5 == 0 ? seed : 0);
  }
}

TEST_CASE("rows longer than a batch give the greedy pairs") {
  const auto weights = GENERATE(Weights::spread, Weights::equal, Weights::near_ties, Weights::rising);
  const Recipe recipe{.nodes = 5000, .shape = Shape::hubs, .weights = weights, .loops = true, .repeats = true};
  INFO(describe(recipe));
  const Graph graph = random_graph(recipe);
  std::uint64_t longest = 0;
  for (Node node = 0; node < 5000; ++node) {
    longest = std::max(longest, GraphView(graph).offset(node + 1) - GraphView(graph).offset(node));
  }
  REQUIRE(longest > engines::mailbox::Requests::capacity);
  for (const int threads : {1, 2}) require_greedy(graph, Order::heaviest, threads, {});
}

TEST_CASE("a bad id or weight on any arc throws, on every instruction set and plan") {
  constexpr Node nodes = 40;
  const Layout layout = GENERATE(Layout{}, Layout{Element::int32, Element::int64, Element::float32});
  const std::vector<Edge> arcs = arcs_of(random_edges({.nodes = nodes}));
  for (std::size_t at = 0; at < arcs.size(); ++at) {
    std::vector<Edge> spoilt = arcs;
    if (at % 3 == 0) spoilt[at].other = at % 2 == 0 ? nodes : unmatched;
    if (at % 3 == 1) spoilt[at].weight = -INFINITY;
    if (at % 3 == 2) spoilt[at].weight = at % 2 == 0 ? NAN : -NAN;
    const Graph graph = graph_of_arcs(nodes, spoilt, layout);
    for (const std::string_view instruction_set : instruction_sets()) {
      for (const Plan plan : all_plans) {
        CAPTURE(at, instruction_set, plan);
        REQUIRE_THROWS_AS(match_with(graph, Order::heaviest, 1, {.plan = plan, .instruction_set = instruction_set}),
                          Error);
      }
    }
  }
}

/// Each node is joined to the next `reach`, in steps of `stride`.
std::vector<Edge> ring(Node nodes, Node reach, Node stride, bool tied) {
  std::vector<Edge> edges;
  for (Node node = 0; node < nodes; ++node) {
    for (Node step = 1; step <= reach; ++step) {
      edges.push_back({node, (node + step * stride) % nodes, tied ? 1.0L : 1.1L + edges.size()});
    }
  }
  return edges;
}

TEST_CASE("one edge that belies the sample changes nothing but the plan") {
  constexpr Node nodes = 211;
  const long double odd_weight = GENERATE(2.0L, 1 + 0x1p-40L, 1 - 0x1p-40L);
  for (std::size_t at = 0; at < 2 * nodes; at += 7) {
    CAPTURE(odd_weight, at);
    std::vector<Edge> edges = ring(nodes, 2, 1, true);
    edges[at].weight = odd_weight;
    const Graph graph = graph_of(nodes, edges);
    for (const Order order : all_orders) require_greedy(graph, order, 2, {.block = 32});
  }
}

TEST_CASE("one triangle of equal weights throws") {
  std::vector<Edge> arcs = ring(500, 3, 1, true);
  const bool upper = GENERATE(true, false);
  for (Edge& arc : arcs) {
    if ((arc.one < arc.other) != upper) std::swap(arc.one, arc.other);
  }
  CHECK_THROWS_WITH(match(graph_of_arcs(500, arcs)), Catch::Contains("one triangle only"));
}

TEST_CASE("the plan follows what the rows look like") {
  const auto outlook_on = [](Node reach, Node stride, bool tied) {
    using namespace engines::mailbox;
    constexpr Node nodes = 1009;
    const Graph graph = graph_of(nodes, ring(nodes, reach, stride, tied));
    return look_at(Rows(graph, Scale::guess(graph, Order::heaviest), {}, {}), {0, nodes}, 1, {});
  };
  CHECK(outlook_on(3, 1, false).plan == Plan::regions);
  CHECK(outlook_on(3, 300, true).plan == Plan::in_order);
  CHECK(outlook_on(3, 300, false).plan == Plan::waves);
  CHECK(outlook_on(40, 300, false).long_rows);
  for (const bool tied : {false, true}) CHECK(outlook_on(3, 300, tied).tie.has_value() == tied);
}

TEST_CASE("a few heavier and lighter edges among many ties give the greedy pairs") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    std::mt19937_64 random(seed);
    std::vector<Edge> edges =
        random_edges({.seed = seed, .nodes = 400, .weights = Weights::equal, .loops = true, .repeats = true});
    for (Edge& edge : edges)
      edge.weight = random() % 8 != 0 ? 4 : seed % 2 == 0 ? 5 + random() % 3000 : 1 + random() % 7 / 1.0L;
    if (seed % 4 < 2) std::ranges::sort(edges, {}, [](const Edge& edge) { return std::minmax(edge.one, edge.other); });
    require_greedy(graph_of(400, edges), all_orders[seed % 3], 2, {.block = seed % 5 == 0 ? 1U << 14 : 50});
  }
}

TEST_CASE("a CPU with AVX2 uses it by default") {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) CHECK(instruction_sets().front() == "AVX2");
#endif
  CHECK(instruction_sets().back() == "portable");
}

}  // namespace
}  // namespace pairup::testing

#if defined(__aarch64__)
TEST_CASE("the NEON kernels are among those that are tested") {
  CHECK(pairup::engines::mailbox::instruction_sets().front() == "NEON");
}
#endif
