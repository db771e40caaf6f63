#include <cmath>
#include <random>

#include "improve/checks.hpp"
#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

template <class Weight>
Graph two_sided(Node left, Node right, Weight weight) {
  std::vector<Edge> edges;
  for (Node one = 0; one < left; ++one) {
    for (Node other = 0; other < right; ++other) {
      if (const double value = weight(static_cast<int>(one), static_cast<int>(other)); value > 0)
        edges.push_back({one, left + other, value});
    }
  }
  return graph_of(left + right, edges);
}

void require_within_one_percent(const Graph& graph) {
  const Matching start = match(graph);
  const Improvement found = improve(graph, start);
  require_sound(graph, start, found);
  const double best = match_exact(graph).matching.weight();
  CHECK(found.matching.weight() >= 0.99 * best);
  CHECK(found.upper_bound <= 1.01 * best);
}

TEST_CASE("where only long paths gain, both the weight and the bound of a two-sided graph come within 1%") {
  for (const Node side : {200, 1000}) {
    require_within_one_percent(two_sided(
        side, side, [](int i, int j) { return std::abs(i + 20 - j) <= 20 ? 1000 - std::abs(i + 20 - j) : 0; }));
  }
  require_within_one_percent(two_sided(300, 300, [](int i, int j) { return i + j < 300 ? 1 : 0; }));
  require_within_one_percent(two_sided(2, 3, [](int, int) { return 1; }));

  std::mt19937_64 random(1);
  std::vector<double> scores(1000);
  for (double& score : scores) score = static_cast<double>(random() >> 11) * 0x1p-53;
  require_within_one_percent(two_sided(500, 500, [&](int treated, int control) {
    const double distance = std::fabs(std::pow(scores[treated], 0.7) - scores[500 + control]);
    return distance < 0.05 ? 1 - distance : 0;
  }));
}

}  // namespace
}  // namespace pairup::testing
