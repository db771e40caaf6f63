// Seeded random graphs, awkward on purpose, in every layout that a view takes.
//
//   for (std::uint64_t seed = 0; seed < 200; ++seed) {
//     const Recipe recipe = random_recipe(seed, 50);
//     INFO(describe(recipe));
//     const Graph graph = random_graph(recipe);
#pragma once

#include <array>
#include <cstdint>
#include <pairup/graph.hpp>
#include <string>
#include <vector>

namespace pairup::testing {

using detail::Element;

inline constexpr std::array all_orders{Order::heaviest, Order::magnitude, Order::lightest};

/// The element types of a view's arrays. Element::none leaves the weights out.
struct Layout {
  Element offsets = Element::uint64;
  Element targets = Element::uint32;
  Element weights = Element::float64;
};

/// All 80.
std::vector<Layout> all_layouts();

enum class Shape { sparse, dense, hubs, chain, grid, mostly_isolated, no_edges };

enum class Weights {
  spread,     ///< Positive, with few ties.
  ties,       ///< 1, 2 or 3.
  equal,      ///< All 1.
  near_ties,  ///< Apart only in the last bits of their type.
  any_sign,   ///< Small, with zeros of both signs.
  extreme,    ///< The ends of their type's range, of both signs. A total may be infinite.
  rising,     ///< Each edge heavier than the one made before it, so that choices depend on each other.
};

struct Recipe {
  std::uint64_t seed = 0;
  Node nodes = 50;
  Shape shape = Shape::sparse;
  Weights weights = Weights::spread;
  bool loops = false;
  bool repeats = false;  ///< Some edges come again, with the same weight or another.
  bool sorted_rows = false;
  Layout layout{};
};

/// Draws every field from the seed.
Recipe random_recipe(std::uint64_t seed, Node most_nodes);

std::string describe(const Recipe& recipe);

struct Edge {
  Node one, other;
  long double weight = 1;  ///< Holds every weight type exactly.
};

/// Each edge once.
std::vector<Edge> random_edges(const Recipe& recipe);

/// An arc from each end of each edge, in the edges' order. Loops and repeats stay, and nothing is checked.
Graph graph_of(Node nodes, const std::vector<Edge>& edges, const Layout& layout = {});

/// Only the arc from `one` to `other`, to make views that are not symmetric.
Graph graph_of_arcs(Node nodes, const std::vector<Edge>& arcs, const Layout& layout = {});

/// Both arcs of each edge, and one for a loop.
std::vector<Edge> arcs_of(const std::vector<Edge>& edges);

Graph random_graph(const Recipe& recipe);

/// The same with some arcs given another target, or for an odd `seed` another weight, so that it is seldom symmetric.
Graph lopsided_graph(const Recipe& recipe, std::uint64_t seed);

}  // namespace pairup::testing
