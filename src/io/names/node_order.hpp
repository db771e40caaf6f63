// Sorts names into node order, in parallel.
#pragma once

#include <pairup/graph.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/team.hpp"

namespace pairup::io {

/// For a loop that visits names[index_at(0)], names[index_at(1)] and so on up to `end`, and is now at `at`.
/// Inlined by force, since g++ drops a call that only prefetches.
template <class IndexAt>
[[gnu::always_inline]] inline void prefetch_names(std::span<const std::string_view> names, std::size_t at,
                                                  std::size_t end, IndexAt index_at) {
  constexpr std::size_t ahead = 12;
  if (at + 2 * ahead >= end) return;
  __builtin_prefetch(&names[index_at(at + 2 * ahead)]);
  __builtin_prefetch(names[index_at(at + ahead)].data());
}

/// The indices of the names, as name_goes_before() orders them.
[[nodiscard]] std::vector<Node> node_order(std::span<const std::string_view> names, bool numeric, runtime::Team& team);

}  // namespace pairup::io
