// The solvers for a dense matrix, open to the Python module and to tests.
#pragma once

#include <pairup/assign.hpp>

#include "assign/table.hpp"

namespace pairup::assignment {

/// The result may depend on these, but never on the team.
struct Tuning {
  /// Shorter rows are always read whole.
  std::size_t least_listed_columns = 160;
  /// The searches may read the table this many times before an auction finds better prices.
  double patience = 4;
  /// For tests: throw GiveUp rather than copy the table into a graph.
  bool never_copies = false;
};

/// Of `options`, only `progress` is read.
[[nodiscard]] Optimum solve(const Table& table, const ExactOptions& options, runtime::Team& team,
                            const Tuning& tuning = {});

/// The pairs that match() finds in the table's graph.
[[nodiscard]] Matching match_greedily(const Table& table, std::uint64_t seed, runtime::Team& team);

/// As runtime::threads_for().
[[nodiscard]] inline int threads_for(const MatrixView& matrix, int threads) {
  return runtime::threads_for(matrix.rows() * matrix.columns() / 8, threads);
}

}  // namespace pairup::assignment
