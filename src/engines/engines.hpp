// The engines behind match(). Each checks the view itself and returns the greedy matching.
#pragma once

#include <pairup/match.hpp>

#include "engines/mailbox/tuning.hpp"
#include "runtime/team.hpp"

namespace pairup::engines {

Matching match_mailbox(const GraphView& graph, Order order, std::uint64_t seed, runtime::Team& team,
                       const mailbox::Tuning& tuning = {});

Matching match_sequential(const GraphView& graph, Order order, std::uint64_t seed, runtime::Team& team);

}  // namespace pairup::engines
