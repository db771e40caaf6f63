// The solver behind b_match_exact(), open to callers that name the nodes.
#pragma once

#include <pairup/b_match.hpp>

#include "verify/verifier.hpp"

namespace pairup::b_matching {

[[nodiscard]] BMatching match_exact(const GraphView& graph, const Capacities& capacities, const ExactOptions& options,
                                    const verifier::NodeNamer& name);

}  // namespace pairup::b_matching
