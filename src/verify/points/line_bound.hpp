// A bound on the slack of all the edges from a point to a box, for points of one dimension.
//
// On a line, overlapping pairs that point the same way can swap partners at no cost. The prices there fall just as fast
// as the distance grows, so each point has thousands of edges that are all but tight. A box's least price plus its
// least distance is then too low by the box's width, and rules out nothing.
//
// But an edge from x to y is as long as y - x or as x - y, whichever is more. So a box only needs the least of its
// points' price + y, and the least of their price - y.
#pragma once

#include <optional>
#include <vector>

#include "graph/certificate.hpp"
#include "graph/cloud.hpp"
#include "graph/wide.hpp"
#include "verify/points/boxes.hpp"

namespace pairup::detail::verify {

class LineBound {
 public:
  /// Nothing unless the points have one dimension, an edge from x to y gains -|x - y|, and the coordinates
  /// fit the proof's unit.
  [[nodiscard]] static std::optional<LineBound> of(const graph::Cloud& cloud, const Boxes& boxes,
                                                   const graph::Optimality& proof);

  /// For each point of the box, its price plus its distance from the node is at least this, in the proof's unit.
  [[nodiscard]] graph::Wide least_price_and_distance(Node node, std::size_t box) const;

 private:
  struct Least {
    graph::Wide price_plus_position, price_minus_position;
  };

  std::vector<graph::Wide> positions_;  // by node
  std::vector<Least> boxes_;
};

}  // namespace pairup::detail::verify
