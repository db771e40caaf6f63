// Checks pairs among points against all the edges, with no more memory than the points take.
//
// Each fault that the checks of a graph can find shows in a few edges, its *witnesses*: one that could be added, one
// that the prices do not cover, a path that would add a pair. So all the edges are searched for those. The usual checks
// then reach the same verdict on the graph of the pairs and the witnesses as they would on the complete one.
#pragma once

#include <pairup/b_match.hpp>
#include <span>

#include "graph/capacities.hpp"
#include "graph/cloud.hpp"
#include "verify/check.hpp"

namespace pairup::detail::verify {

struct FoundWitnesses {
  /// With the pairs, as far as those are edges.
  Graph graph;
  /// False if the prices leave so many edges uncovered that some are left out. The certificate must then be refused.
  bool are_all;
  /// How many edges the boxes did not rule out, so that tests can tell whether they did their work.
  std::uint64_t edges_met;
};

/// The pairs may be any numbers. `counts_partners` says that the graph is for check_partners(), and then there must be
/// two sets. Else it is for check_mates(), to which any uncovered edge is a fault.
[[nodiscard]] FoundWitnesses find_witnesses(const graph::Cloud& cloud, std::span<const Pair> pairs,
                                            const graph::PartnerLimits& limits, bool counts_partners,
                                            const Claim& claim, runtime::Team& team);

}  // namespace pairup::detail::verify
