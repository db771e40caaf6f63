// A rank's rows as a graph of their own, which the engine can run on.
#pragma once

#include "mpi/block.hpp"
#include "mpi/border.hpp"
#include "runtime/buffer.hpp"
#include "runtime/team.hpp"

namespace pairup::mpi {

using LocalNode = pairup::Node;

/// Its nodes are the lower border, the own rows, and the upper border. Local ids keep the order of the whole graph's,
/// so ties fall the same way on every rank. Border nodes have empty rows, and the weights are the caller's own.
class LocalGraph {
 public:
  /// Throws Error for a target out of range, or more nodes than one rank can number.
  LocalGraph(const Block& block, runtime::Team& team);

  [[nodiscard]] GraphView view() const;

  [[nodiscard]] LocalNode first_own() const { return first_own_; }
  [[nodiscard]] LocalNode end_own() const { return first_own_ + rows_; }

  [[nodiscard]] Node global_id(LocalNode node) const {
    if (node - first_own_ < rows_) return block_.first() + (node - first_own_);
    return border_.nodes()[node < first_own_ ? node : node - rows_];
  }

  /// The local id of another rank's node, or pairup::unmatched if no own row names it.
  [[nodiscard]] LocalNode border_id(Node node) const {
    const std::size_t place = border_.place_of(node);
    if (place == Border::absent) return pairup::unmatched;
    return static_cast<LocalNode>(place) + (place < first_own_ ? 0 : rows_);
  }

 private:
  template <class Target>
  void renumber(const Target* targets, runtime::Team& team);
  void number_nodes();
  void pad_offsets(runtime::Team& team);

  const Block& block_;
  LocalNode rows_;
  LocalNode first_own_ = 0;
  Border border_;
  runtime::Buffer<std::uint64_t> offsets_;
  runtime::Buffer<LocalNode> targets_;
};

}  // namespace pairup::mpi
