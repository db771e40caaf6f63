// Small graphs in which many nodes want the same few, or in which each choice waits for another.
#pragma once

#include <pairup/graph.hpp>
#include <string>

#include "stress/dice.hpp"

namespace pairup::stress {

struct Contended {
  Graph graph;
  std::string description;
};

/// Draws the shape, the weights, the element types, and whether there are loops, repeats and unsorted rows.
Contended draw_contended(Dice& dice, Node nodes);

}  // namespace pairup::stress
