// Rows for the families that draw edges at random, where a node cannot work out its own neighbours.
#pragma once

#include <cstdint>
#include <functional>

#include "generate/families.hpp"
#include "runtime/buffer.hpp"

namespace pairup::generate {

struct Ends {
  Node one, other;
};

/// The distinct neighbours of each node, for from_rows().
class Adjacency {
 public:
  /// Draws each edge twice, as edge(index), rather than keep it. Loops and repeats are left out.
  Adjacency(runtime::Team& team, Node nodes, std::uint64_t edges, const std::function<Ends(std::uint64_t)>& edge);

  /// 8 * 2^scale edges between any two of 2^scale nodes.
  static Adjacency uniform(const Recipe& recipe);

  [[nodiscard]] Node nodes() const { return static_cast<Node>(degrees_.size()); }

  template <class Emit>
  void operator()(Node node, Emit emit) const {
    for (const Node neighbour : targets_.span().subspan(starts_[node], degrees_[node])) emit(neighbour);
  }

 private:
  runtime::Buffer<std::uint64_t> starts_;
  runtime::Buffer<Node> degrees_;
  runtime::Buffer<Node> targets_;
};

}  // namespace pairup::generate
