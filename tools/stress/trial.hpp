// One call into the library, with the answer that it must give on any team and under any schedule.
#pragma once

#include <array>
#include <pairup/pairup.hpp>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "b_match/greedy/greedy.hpp"
#include "coarsen/coarsen.hpp"
#include "engines/mailbox/tuning.hpp"
#include "engines/protocol/protocol.hpp"
#include "exact/exact.hpp"
#include "improve/improver.hpp"
#include "runtime/team.hpp"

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
  coarsening::Tuning tuning;
  CoarsenOptions options;
};

struct BMatchCall {
  b_matching::Tuning tuning;
  /// Node v has room for least + v % kinds partners.
  Node least = 2, kinds = 1;
};

/// What is called, and with which thresholds.
using Subject =
    std::variant<engines::mailbox::Tuning, TracedProtocol, improver::Tuning, ExactCall, CoarsenCall, BMatchCall>;

inline constexpr std::array<std::string_view, std::variant_size_v<Subject>> subject_names{
    "mailbox", "protocol", "improve", "exact", "coarsen", "b-match"};

class Trial {
 public:
  /// The engines must agree with the sequential one, and the solvers with themselves on one thread.
  Trial(const Graph& graph, Order order, const Subject& subject, std::uint64_t seed = 0);

  /// Makes the call. Returns what was wrong with its result, or nothing. Passes on what it throws.
  [[nodiscard]] std::string run(runtime::Team& team) const;

 private:
  std::string run(runtime::Team& team, const engines::mailbox::Tuning& tuning) const;
  std::string run(runtime::Team& team, const TracedProtocol& protocol) const;
  std::string run(runtime::Team& team, const improver::Tuning& tuning) const;
  std::string run(runtime::Team& team, const ExactCall& call) const;
  std::string run(runtime::Team& team, const CoarsenCall& call) const;
  std::string run(runtime::Team& team, const BMatchCall& call) const;

  Graph graph_;
  Order order_;
  std::uint64_t seed_;
  Subject subject_;
  Matching greedy_;
  Improvement improved_;
  Matching best_;
  std::string level_;
  std::vector<Node> capacities_;
  BMatching partners_;
};

}  // namespace pairup::stress
