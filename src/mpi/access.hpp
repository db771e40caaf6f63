// Opens the public MPI classes to the library's own code.
#pragma once

#include <pairup/mpi.hpp>
#include <utility>

#include "runtime/buffer.hpp"

namespace pairup::mpi {

struct Access {
  static const detail::Array& offsets(const Rows& rows) { return rows.offsets_; }
  static const detail::Array& targets(const Rows& rows) { return rows.targets_; }
  static const detail::Array& weights(const Rows& rows) { return rows.weights_; }

  static Rows rows(const detail::Array& offsets, const detail::Array& targets, const detail::Array& weights) {
    Rows result;
    result.offsets_ = offsets;
    result.targets_ = targets;
    result.weights_ = weights;
    return result;
  }

  static void set_mates(Matching& matching, Node first_node, runtime::Buffer<Node> mates) {
    matching.first_node_ = first_node;
    matching.row_count_ = mates.size();
    matching.mates_ = std::move(mates).share();
  }

  static void set_totals(Matching& matching, std::uint64_t pairs, double weight, const Stats& stats) {
    matching.size_ = pairs;
    matching.weight_ = weight;
    matching.stats_ = stats;
  }
};

}  // namespace pairup::mpi
