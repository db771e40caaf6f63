#include <array>
#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>

#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

using Catch::Contains;
using Ints = std::vector<int>;
using Doubles = std::vector<double>;

static_assert(std::is_constructible_v<GraphView, Ints&, const Ints&, Doubles&>);
static_assert(std::is_constructible_v<GraphView, std::span<const long long>, std::span<unsigned>, std::span<float>>);
static_assert(std::is_constructible_v<GraphView, Graph&>);

// A view of a temporary does not compile.
static_assert(!std::is_constructible_v<GraphView, Ints, Ints&, Doubles&>);
static_assert(!std::is_constructible_v<GraphView, Ints&, Ints, Doubles&>);
static_assert(!std::is_constructible_v<GraphView, Ints&, Ints&, Doubles>);
static_assert(!std::is_constructible_v<GraphView, Ints&, const Ints>);
static_assert(!std::is_constructible_v<GraphView, Graph>);
static_assert(!std::is_assignable_v<GraphView&, Graph>);

// Nor does one of other element types.
static_assert(!std::is_constructible_v<GraphView, Ints&, std::vector<short>&>);
static_assert(!std::is_constructible_v<GraphView, Ints&, Doubles&>);
static_assert(!std::is_constructible_v<GraphView, Ints&, Ints&, std::vector<unsigned>&>);

TEST_CASE("a view reads the caller's arrays in place") {
  const std::array<long, 4> offsets{0, 1, 3, 4};
  const unsigned targets[] = {1, 0, 2, 1};
  std::vector<float> weights{5, 5, 7, 7};
  const GraphView view(offsets, targets, weights);
  CHECK(view.node_count() == 3);
  CHECK(view.arc_count() == 4);
  CHECK(match(view).weight() == 7);
  weights[0] = weights[1] = 9;
  CHECK(match(view).weight() == 9);
  CHECK(match(GraphView(offsets, targets)).weight() == 1);
}

TEST_CASE("a view gives the same elements in every layout") {
  for (const Layout& layout : all_layouts()) {
    const Graph graph = graph_of(3, {{0, 1, 5}, {1, 2, -7}}, layout);
    CHECK(graph.offset(2) == 3);
    CHECK(graph.target(2) == 2);
    CHECK(graph.weight(2) == (layout.weights == Element::none ? 1 : -7));
  }
}

TEST_CASE("a view refuses arrays whose sizes disagree") {
  const Ints none;
  const Ints offsets{0, 1, 2};
  const Ints from_one{1, 2, 3};
  const Ints two{1, 0};
  CHECK_THROWS_WITH(GraphView(none, none), Contains("offsets is empty"));
  CHECK_THROWS_WITH(GraphView(from_one, two), Contains("count from 1"));
  CHECK_THROWS_WITH(GraphView(offsets, offsets), Contains("ends at 2, but there are 3 targets"));
  CHECK_THROWS_WITH(GraphView(offsets, two, offsets), Contains("3 weights for 2 targets"));
}

}  // namespace
}  // namespace pairup::testing
