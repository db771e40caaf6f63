// Gives each rank its rows of a graph: about the same number of nodes plus arcs to each.
#pragma once

#include <functional>
#include <pairup/mpi.hpp>
#include <vector>

#include "mpi/ranks.hpp"
#include "runtime/buffer.hpp"

namespace pairup::mpi {

struct Share {
  std::vector<std::uint64_t> offsets;
  detail::Array targets, weights;
  runtime::Buffer<char> target_storage, weight_storage;  ///< Empty where the arrays lie in a file.

  [[nodiscard]] Rows rows() const;
  [[nodiscard]] std::uint64_t bytes() const;

  /// For offsets that were counted from the whole graph's first arc.
  void start_at_zero();
};

using OffsetOf = std::function<std::uint64_t(pairup::Node)>;

/// Where a rank's rows start, by binary search. `rank` may be `ranks`.
[[nodiscard]] pairup::Node first_row(int rank, int ranks, pairup::Node nodes, const OffsetOf& offset);

/// Collective. Sends every rank a copy of its rows of `whole`, which only rank 0 needs to have.
[[nodiscard]] Share scatter(const Ranks& ranks, const GraphView& whole);

}  // namespace pairup::mpi
