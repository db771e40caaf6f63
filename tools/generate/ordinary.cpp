// The families that resemble real data.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "generate/adjacency.hpp"
#include "generate/families.hpp"
#include "generate/rows.hpp"

namespace pairup::generate {
namespace {

Graph with_random_weights(const Recipe& recipe, const Adjacency& adjacency) {
  return from_rows(recipe.team, adjacency.nodes(), adjacency,
                   [&](Node low, Node high) { return recipe.random.unit(edge_index(low, high)); });
}

/// The places within one step of `centre` on an axis of `side` places.
struct Around {
  Around(Node centre, Node side) : begin(centre == 0 ? 0 : centre - 1), end(std::min(centre + 2, side)) {}
  Node begin, end;
};

/// The longest side, at least 1, of a square or cube with no more than `volume` cells.
Node side_for(std::uint64_t volume, int dimensions) {
  std::uint64_t side = 2;
  while ((dimensions == 2 ? side * side : side * side * side) <= volume) ++side;
  return static_cast<Node>(side - 1);
}

}  // namespace

Graph uniform(const Recipe& recipe) { return with_random_weights(recipe, Adjacency::uniform(recipe)); }

// R-MAT (Chakrabarti, Zhan and Faloutsos, 2004), with Graph500's chances for the four quadrants.
Graph rmat(const Recipe& recipe) {
  constexpr auto chance = [](double share) { return static_cast<std::uint16_t>(share * 0x1p16); };
  constexpr std::array cuts{chance(0.57), chance(0.57 + 0.19), chance(0.57 + 0.19 + 0.19)};
  constexpr int levels_per_draw = 4;
  const Node nodes = checked_node_count(recipe.size());
  const Random choices = recipe.random.fork(0);
  const Shuffle shuffle(recipe.scale, recipe.random.fork(1));

  const auto descend = [&](std::uint64_t index) {
    std::uint64_t row = 0;
    std::uint64_t column = 0;
    for (int level = 0; level < recipe.scale; level += levels_per_draw) {
      const std::uint64_t draw = choices.bits(index * 64 + level);
      for (int part = 0; part < levels_per_draw; ++part) {
        const auto dice = static_cast<std::uint16_t>(draw >> (16 * part));
        const unsigned quadrant = unsigned{dice >= cuts[0]} + unsigned{dice >= cuts[1]} + unsigned{dice >= cuts[2]};
        row = 2 * row + quadrant / 2;
        column = 2 * column + quadrant % 2;
      }
    }
    return Ends{shuffle.apply(row & (nodes - 1)), shuffle.apply(column & (nodes - 1))};
  };
  return with_random_weights(recipe, Adjacency(recipe.team, nodes, recipe.edges(), descend));
}

// Five points in each unit cell of a square, numbered cell by cell, and joined if under one unit apart.
Graph geometric(const Recipe& recipe) {
  constexpr Node cell_points = 5;
  const Node side = side_for(recipe.size() / cell_points, 2);
  const Node nodes = checked_node_count(std::uint64_t{side} * side * cell_points);

  struct Point {
    double x, y;
  };
  const runtime::Buffer<Point> points(nodes);
  for_nodes(recipe.team, nodes, [&](Node node) {
    const Node column = node / cell_points % side;
    const Node row = node / cell_points / side;
    points[node] = {column + recipe.random.unit(2 * std::uint64_t{node}),
                    row + recipe.random.unit(2 * std::uint64_t{node} + 1)};
  });
  const auto squared_distance = [&](Node one, Node other) {
    const double dx = points[one].x - points[other].x;
    const double dy = points[one].y - points[other].y;
    return dx * dx + dy * dy;
  };
  const auto neighbours = [&](Node node, auto emit) {
    const Around columns(node / cell_points % side, side);
    const Around rows(node / cell_points / side, side);
    // Gathered without a branch, which would guess wrong for one point in three.
    std::array<Node, std::size_t{9} * cell_points + 1> near{};
    std::size_t count = 0;
    for (Node row = rows.begin; row < rows.end; ++row) {
      const Node end = (row * side + columns.end) * cell_points;
      for (Node other = (row * side + columns.begin) * cell_points; other < end; ++other) {
        near[count] = other;
        count += std::size_t{other != node} & std::size_t{squared_distance(node, other) < 1};
      }
    }
    std::for_each_n(near.begin(), count, emit);
  };
  return from_rows(recipe.team, nodes, neighbours,
                   [&](Node low, Node high) { return 1 - std::sqrt(squared_distance(low, high)); });
}

// An edge weighs the inverse of its squared length: 1, 1/2 or 1/3.
Graph stencil(const Recipe& recipe) {
  constexpr std::uint64_t edges_per_node = 13;
  const Node side = side_for(recipe.edges() / edges_per_node, 3);
  const auto neighbours = [side](Node node, auto emit) {
    const Around xs(node % side, side);
    const Around ys(node / side % side, side);
    const Around zs(node / side / side, side);
    for (Node z = zs.begin; z < zs.end; ++z) {
      for (Node y = ys.begin; y < ys.end; ++y) {
        for (Node x = xs.begin; x < xs.end; ++x) {
          if (const Node other = (z * side + y) * side + x; other != node) emit(other);
        }
      }
    }
  };
  const auto weight = [side](Node low, Node high) {
    int axes_crossed = 0;
    for (; low != high; low /= side, high /= side) axes_crossed += low % side != high % side ? 1 : 0;
    return 1.0 / axes_crossed;
  };
  return from_rows(recipe.team, checked_node_count(std::uint64_t{side} * side * side), neighbours, weight);
}

Graph road(const Recipe& recipe) {
  constexpr double share_built = 0.7;
  constexpr Node longest_street = 5000;
  const Node side = side_for(4 * recipe.size(), 2);
  const Node nodes = checked_node_count(std::uint64_t{side} * side);
  const Random plan = recipe.random.fork(0);
  const auto neighbours = [&](Node node, auto emit) {
    const auto built = [&](Node low, Node high) { return plan.unit(edge_index(low, high)) <= share_built; };
    const Node column = node % side;
    if (node >= side && built(node - side, node)) emit(node - side);
    if (column > 0 && built(node - 1, node)) emit(node - 1);
    if (column + 1 < side && built(node, node + 1)) emit(node + 1);
    if (node < nodes - side && built(node, node + side)) emit(node + side);
  };
  return from_rows(recipe.team, nodes, neighbours, [&](Node low, Node high) {
    return 1.0 + recipe.random.below(longest_street, edge_index(low, high));
  });
}

// A score is the appeal of both ends, plus luck.
Graph scores(const Recipe& recipe) {
  constexpr std::uint64_t degree = 128;
  const auto left = static_cast<Node>(std::max<std::uint64_t>(1, recipe.edges() / degree));
  const Random choices = recipe.random.fork(0);
  const Random appeal = recipe.random.fork(1);
  const Adjacency adjacency(recipe.team, 2 * left, recipe.edges(), [&](std::uint64_t index) {
    return Ends{static_cast<Node>(index / degree), left + choices.below(left, index)};
  });
  return from_rows(recipe.team, adjacency.nodes(), adjacency, [&](Node low, Node high) {
    return appeal.unit(low) + appeal.unit(high) + recipe.random.unit(edge_index(low, high));
  });
}

}  // namespace pairup::generate
