// What each node knows before the first message: who its neighbours are, and how to find the heaviest that is live.
#pragma once

#include <cstdint>
#include <pairup/graph.hpp>
#include <span>

#include "engines/protocol/letter.hpp"
#include "graph/csr.hpp"
#include "graph/precedence.hpp"
#include "runtime/buffer.hpp"
#include "runtime/prefetch.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::protocol {

/// The rest of the engine is the same for every type of weight.
class Neighbourhoods {
 public:
  /// Throws Error for a bad offset, id or weight, and for most views that are not symmetric.
  Neighbourhoods(const GraphView& view, Order order, std::uint64_t seed, runtime::Team& team);

  /// With rows that rise.
  [[nodiscard]] const GraphView& graph() const { return graph_; }

  /// Where the node's ports begin in an array with an entry for each arc.
  [[nodiscard]] graph::Arc first_arc(Node node) const { return offsets_[node]; }

  [[nodiscard]] Row row(Node node) const {
    const graph::Arc first = offsets_[node];
    return {targets_ + first, reverse_arcs_.data() + first, static_cast<Port>(offsets_[node + std::size_t{1}] - first)};
  }

  [[nodiscard]] Node sender_of(const Envelope& message) const { return targets_[message.slot]; }

  /// Empties each arc's slot, but that of a loop or an edge that may not be paired gets a DROP.
  void drop_unpairable(std::span<Slot> slots, runtime::Team& team) const;

  /// Or no_port. For the node's owner only: a row that is read too often gets a heap.
  [[nodiscard]] Port heaviest_live(Node node, Slot* letters) const { return heaviest_live_(*this, node, letters); }

  void prefetch_offset(Node node) const { runtime::prefetch(offsets_.address(node)); }
  [[gnu::always_inline]] void prefetch_arc(graph::Arc arc) const {
    runtime::prefetch(targets_ + arc);
    runtime::prefetch(reverse_arcs_.data() + arc);
    runtime::prefetch(weights_ + arc * weight_size_);
  }

 private:
  template <class Weights, bool heaviest, bool seeded>
  static Port find_heaviest_live(const Neighbourhoods& known, Node node, Slot* letters);

  Graph rising_;
  GraphView graph_;
  Order order_;
  graph::PrecedenceTable precedence_;
  graph::Offsets offsets_;
  const Node* targets_;
  std::uintptr_t weights_;
  std::size_t weight_size_ = 0;
  runtime::Buffer<graph::Arc> reverse_arcs_;
  runtime::Buffer<Port> heaps_;  // only the pages of long rows are touched
  runtime::Buffer<Port> heap_sizes_;
  Port (*heaviest_live_)(const Neighbourhoods&, Node, Slot*) = nullptr;
};

}  // namespace pairup::engines::protocol
