// Hoepman's protocol to the letter (J.-H. Hoepman, "Simple Distributed Weighted Matchings", 2004).
//
// peer.hpp is the paper's node, mailboxes.hpp carries its messages, and lane.hpp runs the nodes that have an answer.
#pragma once

#include <cstddef>
#include <functional>
#include <pairup/match.hpp>

#include "runtime/team.hpp"

namespace pairup::engines::protocol {

using Trace = std::function<void(const Message&)>;

/// Any values from 1 up give the same pairs.
struct Tuning {
  std::size_t block = 2048;  ///< How many nodes a lane starts at a time.
  std::size_t batch = 512;   ///< How many messages a lane gathers before it posts, and woken nodes before it shares.
};

/// `trace` may be empty. The Stats count the messages that reached a mailbox.
Matching match(const GraphView& graph, Order order, std::uint64_t seed, runtime::Team& team, const Trace& trace,
               const Tuning& tuning = {});

}  // namespace pairup::engines::protocol
