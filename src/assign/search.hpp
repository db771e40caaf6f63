// Shortest augmenting paths, as in Jonker and Volgenant (1987). A row is read whole only once the search has gone as
// far as its shortlist's bound.
#pragma once

#include <vector>

#include "assign/shortlists.hpp"
#include "assign/state.hpp"

namespace pairup::assignment {

class Search {
 public:
  /// Nothing else may change the state while it lives.
  Search(const Costs& costs, Shortlists& lists, State& state);

  /// Gives a free row a column. Throws GiveUp if there is no way.
  void augment(Node root);

  /// In columns read.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  struct Settled {
    Node column;
    double distance, price;
  };

  /// A row whose other columns may be this near.
  struct Bound {
    double distance, base;
    Node row;
    bool operator<(const Bound& other) const {
      return distance != other.distance ? distance > other.distance : row > other.row;
    }
  };

  /// How a row's list has served since it was made.
  struct Record {
    std::uint32_t visits = 0, misses = 0;
  };

  void visit(Node row, double base);
  void read_whole(Node row, double base);
  void settle(double distance);
  void flip_path(Node root);
  void renew_lists();

  const Costs& costs_;
  Shortlists& lists_;
  State& state_;
  const Kernels& kernels_ = kernels();
  const std::size_t blocks_;
  std::vector<double> taken_, distances_, block_least_, paid_;
  std::vector<std::int64_t> reached_from_;
  std::vector<Settled> settled_;
  std::vector<Bound> bounds_;  // a heap
  std::vector<Node> missed_;
  std::vector<Record> records_;
  double limit_ = infinity;  // the distance of the nearest free column
  Node end_ = unmatched;     // that column, if it is known
  std::size_t work_ = 0;
};

}  // namespace pairup::assignment
