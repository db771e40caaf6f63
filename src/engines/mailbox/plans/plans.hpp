// Each plan empties the mailboxes, starts every own node, and returns when none is dropped.
#pragma once

#include "engines/mailbox/plans/crew.hpp"

namespace pairup::engines::mailbox {

/// The limit on a batch when each node posts its request before the next node chooses. It is low, since a dropped node
/// waits for the next batch, and may then drop one that has asked meanwhile.
inline constexpr std::size_t longest_batch_in_order = 64;

void run_in_order(Crew& crew);
void run_in_regions(Crew& crew);
void run_in_waves(Crew& crew);

/// Has these nodes ask in order, a batch at a time.
void start_in_order(const Crew& crew, Handler& handler, Range nodes);

/// Sorts some dropped nodes, at least one, into a good order for asking again. `first_keys` is empty, or has the key of
/// each node's first request.
void order_wave(const Crew& crew, std::vector<Node>& dropped, std::vector<Node>& spare,
                std::span<const std::uint32_t> first_keys);

inline void run(Crew& crew) {
  if (crew.strategy.plan == Plan::regions) return run_in_regions(crew);
  if (crew.strategy.plan == Plan::waves) return run_in_waves(crew);
  run_in_order(crew);
}

}  // namespace pairup::engines::mailbox
