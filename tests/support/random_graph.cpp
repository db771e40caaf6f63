#include "support/random_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numeric>
#include <random>
#include <set>

#include "graph/access.hpp"

namespace pairup::testing {
namespace {

/// The standard's distributions differ between libraries; a seed must mean the same graph everywhere.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}
  Node below(std::size_t bound) { return static_cast<Node>(engine_() % bound); }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

 private:
  std::mt19937_64 engine_;
};

template <class Visitor>
auto with_type(Element element, Visitor visitor) {
  if (element == Element::int32) return visitor(std::int32_t{});
  if (element == Element::uint32) return visitor(std::uint32_t{});
  if (element == Element::int64) return visitor(std::int64_t{});
  if (element == Element::uint64) return visitor(std::uint64_t{});
  if (element == Element::float32) return visitor(float{});
  return visitor(double{});
}

template <class T>
long double draw_weight(Weights kind, std::size_t index, Dice& dice) {
  using Limits = std::numeric_limits<T>;
  constexpr bool whole = Limits::is_integer;
  const long double sign = dice.below(3) == 0 ? -1 : 1;
  switch (kind) {
    case Weights::spread:
      return static_cast<T>((1 + dice.below(1'000'000)) / (whole ? 1.0 : 997.0));
    case Weights::ties:
      return 1 + dice.below(3);
    case Weights::near_ties:
      return whole ? (Limits::max() - 1.0L) / 2 + dice.below(4) : 1.0L + dice.below(4) * Limits::epsilon();
    case Weights::any_sign:
      return sign * dice.below(5);
    case Weights::extreme: {
      const std::array<long double, 6> ends{Limits::max(),
                                            whole ? Limits::max() - 1.0L : Limits::max() / 2.0L,
                                            whole ? 2.0L : Limits::min(),
                                            whole ? 1.0L : Limits::denorm_min(),
                                            1,
                                            0};
      return dice.below(8) == 0 ? Limits::lowest() : sign * ends[dice.below(ends.size())];
    }
    case Weights::rising:
      return index + 1;
    default:
      return 1;
  }
}

std::vector<Edge> draw_shape(Shape shape, Node nodes, Dice& dice) {
  std::vector<Edge> edges;
  if (nodes < 2 || shape == Shape::no_edges) return edges;
  std::set<std::pair<Node, Node>> seen;
  const auto join = [&](Node one, Node other) {
    if (one != other && other < nodes && seen.insert(std::minmax(one, other)).second) edges.push_back({one, other});
  };
  const auto side = static_cast<Node>(std::sqrt(nodes));
  for (Node node = 0; node < nodes; ++node) {
    Node random_neighbours = 0;
    if (shape == Shape::sparse) random_neighbours = dice.below(7);
    if (shape == Shape::dense) random_neighbours = std::min<Node>(nodes, 40);
    if (shape == Shape::mostly_isolated) random_neighbours = dice.below(8) == 0 ? 1 : 0;
    if (shape == Shape::hubs) {
      for (const Node hub : {Node{0}, nodes / 2, nodes - 1}) join(node, hub);
      random_neighbours = dice.below(2);
    }
    if (shape == Shape::chain || shape == Shape::grid) join(node, node + 1);
    if (shape == Shape::grid) join(node, node + side);
    for (; random_neighbours > 0; --random_neighbours) join(node, dice.below(nodes));
  }
  return edges;
}

using Storage = std::vector<std::shared_ptr<void>>;

/// Each array is its own allocation of the exact size, so that a sanitizer sees a read past its end.
detail::Array store(const std::vector<long double>& values, Element element, Storage& storage) {
  if (element == Element::none) return {};
  return with_type(element, [&]<class T>(T /*type*/) {
    const auto typed = std::make_shared<std::vector<T>>(values.begin(), values.end());
    storage.push_back(typed);
    return detail::erase(*typed);
  });
}

}  // namespace

std::vector<Layout> all_layouts() {
  constexpr std::array indices{Element::int32, Element::uint32, Element::int64, Element::uint64};
  std::vector<Layout> layouts;
  for (const Element offsets : indices) {
    for (const Element targets : indices) {
      for (const Element weights :
           {Element::none, Element::float32, Element::float64, Element::int32, Element::int64}) {
        layouts.push_back({offsets, targets, weights});
      }
    }
  }
  return layouts;
}

Recipe random_recipe(std::uint64_t seed, Node most_nodes) {
  Dice dice(~seed);
  const std::vector<Layout> layouts = all_layouts();
  return {.seed = seed,
          .nodes = dice.below(most_nodes + 1),
          .shape = static_cast<Shape>(dice.below(20) % 7),
          .weights = static_cast<Weights>(dice.below(7)),
          .loops = dice.below(2) == 0,
          .repeats = dice.below(2) == 0,
          .sorted_rows = dice.below(2) == 0,
          .layout = layouts[dice.below(layouts.size())]};
}

std::string describe(const Recipe& recipe) {
  constexpr std::array shapes{"sparse", "dense", "hubs", "chain", "grid", "mostly_isolated", "no_edges"};
  constexpr std::array weights{"spread", "ties", "equal", "near_ties", "any_sign", "extreme", "rising"};
  constexpr std::array types{"none", "int32", "uint32", "int64", "uint64", "float32", "float64"};
  const auto name = [](const auto& names, auto value) { return names.at(static_cast<std::size_t>(value)); };
  return fmt::format("seed {}: {} nodes, {}, {} weights{}{}{}; offsets {}, targets {}, weights {}", recipe.seed,
                     recipe.nodes, name(shapes, recipe.shape), name(weights, recipe.weights),
                     recipe.loops ? ", loops" : "", recipe.repeats ? ", repeats" : "",
                     recipe.sorted_rows ? ", sorted rows" : "", name(types, recipe.layout.offsets),
                     name(types, recipe.layout.targets), name(types, recipe.layout.weights));
}

std::vector<Edge> random_edges(const Recipe& recipe) {
  Dice dice(recipe.seed);
  std::vector<Edge> edges = draw_shape(recipe.shape, recipe.nodes, dice);
  const std::size_t simple = edges.size();
  for (std::size_t index = 0; index < simple; ++index) {
    const Edge edge = edges[index];
    if (recipe.loops && dice.below(8) == 0) edges.push_back({edge.one, edge.one});
    if (recipe.repeats && dice.below(4) == 0) edges.push_back({edge.other, edge.one});
  }
  const Weights kind = recipe.layout.weights == Element::none ? Weights::equal : recipe.weights;
  for (std::size_t index = 0; index < edges.size(); ++index) {
    edges[index].weight =
        with_type(recipe.layout.weights, [&]<class T>(T /*type*/) { return draw_weight<T>(kind, index, dice); });
  }
  return edges;
}

std::vector<Edge> arcs_of(const std::vector<Edge>& edges) {
  std::vector<Edge> arcs;
  for (const Edge& edge : edges) {
    arcs.push_back(edge);
    if (edge.one != edge.other) arcs.push_back({edge.other, edge.one, edge.weight});
  }
  return arcs;
}

Graph graph_of_arcs(Node nodes, const std::vector<Edge>& arcs, const Layout& layout) {
  std::vector<std::size_t> next(nodes + std::size_t{1});
  for (const Edge& arc : arcs) ++next.at(arc.one + std::size_t{1});
  std::partial_sum(next.begin(), next.end(), next.begin());
  const std::vector<long double> offsets(next.begin(), next.end());
  std::vector<long double> targets(arcs.size());
  std::vector<long double> weights(arcs.size());
  for (const Edge& arc : arcs) {
    targets[next[arc.one]] = arc.other;
    weights[next[arc.one]++] = arc.weight;
  }
  const auto storage = std::make_shared<Storage>();
  const GraphView view =
      detail::Access::view(store(offsets, layout.offsets, *storage), store(targets, layout.targets, *storage),
                           store(weights, layout.weights, *storage));
  return detail::Access::graph(view, storage);
}

Graph graph_of(Node nodes, const std::vector<Edge>& edges, const Layout& layout) {
  return graph_of_arcs(nodes, arcs_of(edges), layout);
}

Graph random_graph(const Recipe& recipe) {
  std::vector<Edge> arcs = arcs_of(random_edges(recipe));
  Dice(recipe.seed + 1).shuffle(arcs);
  if (recipe.sorted_rows) std::ranges::stable_sort(arcs, {}, &Edge::other);
  return graph_of_arcs(recipe.nodes, arcs, recipe.layout);
}

Graph lopsided_graph(const Recipe& recipe, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<Edge> arcs = arcs_of(random_edges(recipe));
  for (Edge& arc : arcs) {
    if (random() % (1 + seed % 20) != 0) continue;
    if (seed % 2 == 0) arc.other = static_cast<Node>(random() % recipe.nodes);
    if (seed % 2 == 1) arc.weight = arcs[random() % arcs.size()].weight;
  }
  return graph_of_arcs(recipe.nodes, arcs, recipe.layout);
}

}  // namespace pairup::testing
