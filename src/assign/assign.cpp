#include "assign/assign.hpp"

#include <algorithm>

#include "assign/auction.hpp"
#include "assign/proof.hpp"
#include "assign/search.hpp"
#include "exact/exact.hpp"

namespace pairup {
namespace assignment {
namespace {

class Solver {
 public:
  Solver(const Table& table, const Progress& progress, runtime::Team& team, const Tuning& tuning)
      : progress_(progress),
        team_(team),
        tuning_(tuning),
        costs_(table, table.matrix.rows() > table.matrix.columns()),
        lists_(costs_, team, costs_.columns >= tuning.least_listed_columns),
        state_(costs_) {}

  Optimum solve() {
    const double least_cost = lists_.renew_all(state_.prices);
    // An auction cannot keep the prices of columns that stay free at 0.
    const bool may_auction = lists_.exist() && costs_.rows == costs_.columns;
    const double patience = tuning_.patience * static_cast<double>(costs_.rows * (costs_.columns + 4096));
    if (!complete(may_auction ? patience : infinity)) {
      find_prices(costs_, lists_, state_, team_);
      complete(infinity);
    }
    Certificate proof = prove(costs_, lists_, state_, least_cost);
    if (progress_) progress_(costs_.table.node_count(), costs_.table.node_count());
    return {costs_.matching(state_.column_of, team_.size()), std::move(proof)};
  }

 private:
  /// Returns false if that would take more work than this.
  bool complete(double most_work) {
    if (lists_.exist()) bid_exactly(lists_, state_);
    const std::vector<Node> roots = state_.free_rows();
    Search search(costs_, lists_, state_);
    for (std::size_t done = 0; done < roots.size(); ++done) {
      team_.checkpoint();
      if (progress_ && done % 64 == 0) progress_(2 * (costs_.rows - roots.size() + done), costs_.table.node_count());
      // The later searches are the longer.
      const double share = static_cast<double>(done + 1) / static_cast<double>(roots.size());
      if (static_cast<double>(search.work()) >= most_work * std::max(share, 0.3)) return false;
      search.augment(roots[done]);
    }
    return true;
  }

  const Progress& progress_;
  runtime::Team& team_;
  const Tuning& tuning_;
  const Costs costs_;
  Shortlists lists_;
  State state_;
};

}  // namespace

Optimum solve(const Table& table, const ExactOptions& options, runtime::Team& team, const Tuning& tuning) {
  try {
    if (table.matrix.rows() != 0 && table.matrix.columns() != 0)
      return Solver(table, options.progress, team, tuning).solve();
  } catch (const GiveUp&) {
    if (tuning.never_copies) throw;
  }
  return exact::match_exact(
      copy_to_graph(table, team),
      {.order = table.goal.order, .most_pairs = table.goal.most_pairs, .progress = options.progress}, team);
}

}  // namespace assignment

Optimum assign(const MatrixView& matrix, const ExactOptions& options) {
  runtime::Team team(assignment::threads_for(matrix, options.threads), options.stop);
  return assignment::solve({matrix, graph::Goal(options.order, options.most_pairs)}, options, team);
}

}  // namespace pairup
