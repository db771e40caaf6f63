// One call into the library, with the answer that it must give on any team and under any schedule.
#pragma once

#include <array>
#include <pairup/pairup.hpp>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "coarsen/coarsen.hpp"
#include "engines/capacities/greedy.hpp"
#include "engines/mailbox/tuning.hpp"
#include "engines/protocol/protocol.hpp"
#include "exact/exact.hpp"
#include "improve/improver.hpp"
#include "runtime/team.hpp"
#include "stress/matrix.hpp"
#include "stress/points.hpp"
#include "two_sided/dense/tuning.hpp"
#include "two_sided/transport/solve.hpp"

namespace pairup::stress {

struct TracedProtocol {
  engines::protocol::Tuning tuning;
  /// Shows a lost or doubled message that would leave the pairs alone. Not always on, as its lock could hide a race.
  bool traced = true;
};

struct ExactCall {
  exact::Tuning tuning;
  bool most_pairs = false;
};

struct CoarsenCall {
  detail::coarsen::Tuning tuning;
  CoarsenOptions options;
};

struct BMatchCall {
  engines::capacities::Tuning tuning;
  /// Node v has the capacity least + v % kinds.
  Node least = 2, kinds = 1;
};

/// Both dense solvers, the greedy and the exact.
struct AssignCall {
  two_sided::dense::Tuning tuning;
  Matrix matrix;
  bool most_pairs = false;
};

/// The transport solver, on a matrix or on the graph of its entries.
struct TransportCall {
  Matrix matrix;
  bool as_graph = false, most_pairs = false;
  /// Node v has the capacity 1 + v % kinds, and the minimum v % minimum_kinds if that is less.
  Node kinds = 1, minimum_kinds = 1;
  /// As two_sided::transport::Problem::block.
  std::size_t block = 1;
};

/// What is called, and with which thresholds.
using Subject = std::variant<engines::mailbox::Tuning, TracedProtocol, detail::improve::Tuning, ExactCall, CoarsenCall,
                             BMatchCall, AssignCall, TransportCall, PointsCall>;

inline constexpr std::array<std::string_view, std::variant_size_v<Subject>> subject_names{
    "mailbox", "protocol", "improve", "exact", "coarsen", "b-match", "dense", "transport", "points"};

class Trial {
 public:
  /// The engines must agree with the sequential one, and the solvers with themselves on one thread.
  ///
  /// An AssignCall, a TransportCall or a PointsCall brings its own input, and `graph` is then not read.
  Trial(const Graph& graph, Order order, const Subject& subject, std::uint64_t seed = 0);

  /// Makes the call. Returns what was wrong with its result, or nothing. Passes on what it throws.
  [[nodiscard]] std::string run(runtime::Team& team) const;

 private:
  std::string run(runtime::Team& team, const engines::mailbox::Tuning& tuning) const;
  std::string run(runtime::Team& team, const TracedProtocol& protocol) const;
  std::string run(runtime::Team& team, const detail::improve::Tuning& tuning) const;
  std::string run(runtime::Team& team, const ExactCall& call) const;
  std::string run(runtime::Team& team, const CoarsenCall& call) const;
  std::string run(runtime::Team& team, const BMatchCall& call) const;
  std::string run(runtime::Team& team, const AssignCall& call) const;
  std::string run(runtime::Team& team, const TransportCall& call) const;
  std::string run(runtime::Team& team, const PointsCall& call) const;

  [[nodiscard]] Request request_for(const TransportCall& call) const;
  [[nodiscard]] two_sided::transport::Solution solve(runtime::Team& team, const TransportCall& call) const;

  /// Holds an optimum to the independent checker, and to the one that was found on one thread.
  [[nodiscard]] std::string fault_of_optimum(const Optimum& found, bool most_pairs) const;

  Graph graph_;
  Order order_;
  std::uint64_t seed_;
  Subject subject_;
  Matching greedy_;
  Improvement improved_;
  Matching best_;
  std::string level_;
  std::vector<Node> capacities_, minimums_;
  std::vector<Pair> pairs_;
  BMatching partners_;
};

}  // namespace pairup::stress
