// The rows of a graph that the library makes, and that a Graph then keeps alive.
#pragma once

#include "graph/csr.hpp"
#include "runtime/buffer.hpp"

namespace pairup::graph {

template <class Weight>
struct Arrays {
  runtime::Buffer<Arc> offsets;
  runtime::Buffer<Node> targets;
  runtime::Buffer<Weight> weights;
};

}  // namespace pairup::graph
