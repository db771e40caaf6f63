// The solver behind b_match_exact(), open to tests that choose its threads and to callers that name the nodes.
#pragma once

#include <pairup/b_match.hpp>

#include "graph/room.hpp"
#include "verify/verifier.hpp"

namespace pairup::b_matching {

/// Runs on `team`, so the `threads` and `stop` of `options` are not read.
[[nodiscard]] BMatching match_exact(const GraphView& graph, const graph::Room& room, const ExactOptions& options,
                                    runtime::Team& team, const verifier::NodeNamer& name = verifier::by_number);

[[nodiscard]] BMatching match_exact(const GraphView& graph, const Capacities& capacities, const ExactOptions& options,
                                    const verifier::NodeNamer& name);

}  // namespace pairup::b_matching
