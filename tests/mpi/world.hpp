// What the MPI tests share. Every rank runs every test, so they use CHECK: a rank that left early would hang the rest.
#pragma once

#include <cstdint>
#include <pairup/mpi.hpp>
#include <vector>

namespace pairup::testing {

struct World {
  MPI_Comm communicator;
  int self, size;
};

/// Starts MPI on the first call, and finalises it at exit.
const World& world();

/// Other seeds for each number of ranks, and fewer for many, which may have to share a core.
std::vector<std::uint64_t> seeds(int on_one_rank);

/// This rank's rows of a graph that every rank has, in the same element types.
class Slice {
 public:
  /// Cuts at places drawn from the seed, so that shares are uneven and often empty. Seed 0 cuts evenly.
  Slice(const GraphView& graph, std::uint64_t seed);

  [[nodiscard]] mpi::Rows rows() const;
  [[nodiscard]] Node first() const { return first_; }
  [[nodiscard]] Node end() const { return end_; }

 private:
  GraphView graph_;
  Node first_, end_;
  std::vector<std::uint64_t> wide_offsets_;
  std::vector<std::uint32_t> narrow_offsets_;
};

}  // namespace pairup::testing
