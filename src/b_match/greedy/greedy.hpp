// The engines behind b_match(). Each checks the view itself.
#pragma once

#include <pairup/b_match.hpp>

#include "graph/room.hpp"
#include "runtime/team.hpp"

namespace pairup::b_matching {

/// Any values give the same pairs; tests vary them to reach every path.
struct Tuning {
  std::uint32_t block = 4096;     ///< Nodes that are dealt to a lane at once, if their rows are short.
  std::uint32_t batch = 128;      ///< Nodes that choose before any of them posts.
  std::uint32_t short_row = 128;  ///< Up to so many choices are sorted by counting.
  std::uint32_t shortlist = 5;    ///< The least length of a first shortlist. From 1.
  unsigned fan_bits = 5;          ///< A mailbox's places are looked through two to this power at a time. From 1.
};

[[nodiscard]] BMatching match_mailbox(const GraphView& graph, const graph::Room& room, Order order, std::uint64_t seed,
                                      runtime::Team& team, const Tuning& tuning = {});

/// Sorts the edges and takes them in order: the reference.
[[nodiscard]] BMatching match_sequential(const GraphView& graph, const graph::Room& room, Order order,
                                         std::uint64_t seed, runtime::Team& team);

}  // namespace pairup::b_matching
