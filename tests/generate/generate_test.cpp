#include "generate/generate.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <cstring>
#include <pairup/error.hpp>
#include <set>

#include "generate/random.hpp"
#include "graph/access.hpp"

namespace pairup::generate {
namespace {

bool same_bytes(const detail::Array& a, const detail::Array& b, std::size_t width) {
  return a.size == b.size && std::memcmp(a.data, b.data, a.size * width) == 0;
}

bool same_graph(const GraphView& a, const GraphView& b) {
  using detail::Access;
  return same_bytes(Access::offsets(a), Access::offsets(b), 8) &&
         same_bytes(Access::targets(a), Access::targets(b), 4) && same_bytes(Access::weights(a), Access::weights(b), 8);
}

bool is_simple_sorted_and_positive(const GraphView& graph) {
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (auto arc = graph.offset(node); arc < graph.offset(node + 1); ++arc) {
      if (graph.target(arc) == node || !(graph.weight(arc) > 0)) return false;
      if (arc > graph.offset(node) && graph.target(arc - 1) >= graph.target(arc)) return false;
    }
  }
  return true;
}

std::set<double> distinct_weights(const GraphView& graph) {
  std::set<double> weights;
  for (std::uint64_t arc = 0; arc < graph.arc_count(); ++arc) weights.insert(graph.weight(arc));
  return weights;
}

TEST_CASE("every family is sound, down to the least scale") {
  for (const Family& each : families()) {
    for (const int scale : {1, 2, 3, 4, 5, 8}) {
      CAPTURE(each.name, scale);
      const Graph graph = make(each.name, scale);
      CHECK_NOTHROW(validate(graph));
      CHECK(is_simple_sorted_and_positive(graph));
    }
  }
}

TEST_CASE("every family has the promised size, and is the same on any thread count") {
  constexpr int scale = 12;
  for (const Family& each : families()) {
    CAPTURE(each.name);
    const Graph graph = make(each.name, scale, 7, 1);
    CHECK(graph.arc_count() / 2 >= (4U << scale) - 1);
    CHECK(graph.arc_count() / 2 <= 9U << scale);
    CHECK(same_graph(graph, make(each.name, scale, 7, 4)));
  }
}

TEST_CASE("the seed changes each random family") {
  for (const char* name : {"uniform", "rmat", "geometric", "road", "scores", "scattered-chain", "tied-grid"}) {
    CAPTURE(name);
    CHECK_FALSE(same_graph(make(name, 8, 1), make(name, 8, 2)));
  }
}

TEST_CASE("the families have their traits") {
  CHECK(distinct_weights(make("stencil", 8)) == std::set{1.0 / 3, 0.5, 1.0});
  CHECK(distinct_weights(make("tied-grid", 8)) == std::set{1.0});

  const std::set<double> near = distinct_weights(make("near-ties", 8));
  CHECK(near.size() > 500);
  CHECK(static_cast<float>(*near.begin()) == static_cast<float>(*near.rbegin()));

  const Graph skewed = make("rmat", 12);
  std::uint64_t greatest_degree = 0;
  for (Node node = 0; node < skewed.node_count(); ++node) {
    greatest_degree = std::max(greatest_degree, skewed.offset(node + 1) - skewed.offset(node));
  }
  CHECK(greatest_degree > 30 * skewed.arc_count() / skewed.node_count());
}

TEST_CASE("a shuffle can be undone at every width") {
  for (int width = 1; width <= 32; ++width) {
    const Shuffle shuffle(width, Random(width));
    const std::uint64_t last = (std::uint64_t{1} << width) - 1;
    for (const std::uint64_t number : {std::uint64_t{0}, last / 3, last}) {
      CHECK(shuffle.apply(number) <= last);
      CHECK(shuffle.undo(shuffle.apply(number)) == number);
    }
  }
}

TEST_CASE("a bad family or scale is refused in words") {
  CHECK_THROWS_WITH(make("grid", 4), Catch::Contains("'grid'") && Catch::Contains("uniform, rmat"));
  CHECK_THROWS_WITH(make("road", 0), Catch::Contains("from 1 to 32"));
  CHECK_THROWS_WITH(make("road", 33), Catch::Contains("from 1 to 32"));
  CHECK_THROWS_WITH(make("chain", 30), Catch::Contains("4294967296 nodes"));
}

}  // namespace
}  // namespace pairup::generate
