// The engine's plan for ties, across a few ranks. It serves where many edges share the greatest weight, as all do in a
// graph without weights.
//
// With no seed, the tied edges are paired in the order of ids. So all ranks mark their rows side by side, which is most
// of the work, and then pair them in turn. After its turn a rank tells the owners of the border nodes that it took,
// and each owner tells the ranks that have a neighbour of such a node, and whose turns come before its own.
// More than eight ranks would wait too long for their turns, so they use the mailboxes instead.
#pragma once

#include <optional>

#include "engines/mailbox/plans/strategy.hpp"
#include "mpi/matching/courier.hpp"

namespace pairup::mpi {

/// Collective. Whether the ranks should try this plan: each has sampled the same greatest score, or has no arcs. If so,
/// returns the tie as this rank sees it.
[[nodiscard]] std::optional<mailbox::Tie> agree_on_tie(const Ranks& ranks, const LocalGraph& graph,
                                                       const mailbox::Strategy& strategy);

struct TiedPairs {
  runtime::Buffer<LocalNode> mates;  ///< Of every local node. A border node has one only if that is an own node.
  std::uint64_t count = 0;           ///< Of the pairs whose lower end is an own node.
  bool are_all = false;              ///< No other edge can become a pair, on any rank.
};

/// Collective. Returns nothing if any edge turns out to be heavier. The targets must count from 0.
[[nodiscard]] std::optional<TiedPairs> pair_ties_in_turn(const Part& part, Courier& courier, mailbox::Tie tie);

}  // namespace pairup::mpi
