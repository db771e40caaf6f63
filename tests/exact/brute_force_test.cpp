#include <bit>
#include <cmath>
#include <optional>
#include <vector>

#include "exact/checks.hpp"

namespace pairup::testing {
namespace {

/// Holds any sum of a dozen int64 weights exactly.
struct Score {
  std::size_t pairs = 0;  // 0 unless they come first
  graph::Wide whole = 0;
  long double real = 0;

  bool operator<(const Score& other) const {
    return pairs != other.pairs ? pairs < other.pairs : whole != other.whole ? whole < other.whole : real < other.real;
  }
};

class Scorer {
 public:
  Scorer(const Recipe& recipe, graph::Goal goal)
      : nodes_(recipe.nodes),
        goal_(goal),
        whole_(recipe.layout.weights != Element::float32 && recipe.layout.weights != Element::float64),
        gains_(std::size_t{nodes_} * nodes_) {
    for (const auto& [one, other, given] : arcs_of(random_edges(recipe))) {
      const long double weight = recipe.layout.weights == Element::none ? 1 : given;
      const long double gain = goal.order == Order::lightest    ? -weight
                               : goal.order == Order::magnitude ? std::fabs(weight)
                                                                : weight;
      if (one == other || (gain <= 0 && !goal.most_pairs)) continue;
      at(one, other) = std::max(at(one, other).value_or(gain), gain);
    }
  }

  [[nodiscard]] Score best() {
    std::vector<Score> of_set(std::size_t{1} << nodes_);
    for (unsigned set = 1; set < of_set.size(); ++set) {
      const auto first = static_cast<Node>(std::countr_zero(set));
      const unsigned rest = set & (set - 1);
      of_set[set] = of_set[rest];
      for (Node other = first + 1; other < nodes_; ++other) {
        if ((rest >> other & 1) == 0 || !at(first, other)) continue;
        of_set[set] = std::max(of_set[set], with(of_set[rest ^ 1U << other], first, other));
      }
    }
    return of_set.back();
  }

  void require_best(std::span<const Node> mates) {
    Score found;
    long double size = 0;
    for (Node node = 0; node < nodes_; ++node) {
      if (mates[node] == unmatched || mates[node] < node) continue;
      found = with(found, node, mates[node]);
      size += std::fabs(at(node, mates[node]).value());
    }
    const Score most = best();
    REQUIRE(found.pairs == most.pairs);
    REQUIRE((found.whole == most.whole));
    if (!gains_.empty()) size += std::fabs(std::ranges::max(gains_).value_or(0));
    REQUIRE(most.real - found.real <= 1e-12L * size);
  }

 private:
  std::optional<long double>& at(Node one, Node other) { return gains_[std::size_t{one} * nodes_ + other]; }

  Score with(Score score, Node one, Node other) {
    const long double gain = at(one, other).value();
    whole_ ? void(score.whole += static_cast<graph::Wide>(gain)) : void(score.real += gain);
    score.pairs += goal_.most_pairs ? 1 : 0;
    return score;
  }

  Node nodes_;
  graph::Goal goal_;
  bool whole_;
  std::vector<std::optional<long double>> gains_;
};

TEST_CASE("every goal is met on small graphs of every type, as trying all matchings shows") {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const Recipe recipe = random_recipe(seed, 11);
    const Graph graph = random_graph(recipe);
    for (const graph::Goal goal : all_goals) {
      INFO(describe(recipe) << ", order " << static_cast<int>(goal.order) << ", most pairs " << goal.most_pairs);
      const Optimum best = proven_optimum(graph, goal, seed % 4 == 0 ? exact::Tuning() : exact::Tuning::tiny(seed));
      Scorer(recipe, goal).require_best(best.matching.mates());
    }
  }
}

TEST_CASE("where all edges weigh the same, of whatever size or sign, counting finds what prices do") {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const Recipe recipe = random_recipe(seed, 200);
    INFO(describe(recipe));
    std::vector<Edge> edges = random_edges(recipe);
    for (Edge& edge : edges) edge.weight = edges.back().weight;
    const Graph graph = graph_of(recipe.nodes, edges, recipe.layout);
    const graph::Goal goal = all_goals[seed % all_goals.size()];
    const exact::Plan counting{.first_rows = static_cast<std::int64_t>(seed % 7)}, pricing{.may_count = false};
    REQUIRE(proven_optimum(graph, goal, {.block = 16, .plan = counting}).matching.size() ==
            proven_optimum(graph, goal, {.plan = pricing}).matching.size());
  }
}

TEST_CASE("every plan finds a proven optimum, and the same one on any team") {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Recipe recipe = random_recipe(seed, 150);
    INFO(describe(recipe));
    const Graph graph = random_graph(recipe);
    const graph::Goal goal = all_goals[seed % all_goals.size()];
    const exact::Tuning tuning = exact::Tuning::tiny(seed);
    REQUIRE(std::ranges::equal(proven_optimum(graph, goal, tuning).matching.mates(),
                               proven_optimum(graph, goal, tuning, 3).matching.mates()));
  }
}

}  // namespace
}  // namespace pairup::testing
