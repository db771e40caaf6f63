// From the edges that a file lists to its graph: the rules for loops, signs and repeats.
#pragma once

#include <functional>
#include <pairup/io.hpp>
#include <span>

#include "io/edges/edge_list.hpp"
#include "io/names.hpp"
#include "runtime/team.hpp"

namespace pairup::io {

/// What every text format is parsed into.
struct Listing {
  EdgeList edges;
  Names names;
  /// If set, turns a block's ids into nodes. Called once for each block, from any thread.
  std::function<void(std::span<Ends>)> renumber;
  std::vector<std::string> warnings;
};

/// Never Repeats::automatic.
[[nodiscard]] Repeats repeats_of(const ReadOptions& options);

/// Uses up the listing. The result does not depend on the order of the edges. Throws BadInput if a sum overflows.
[[nodiscard]] NamedGraph merge(Listing& listing, const ReadOptions& options, runtime::Team& team);

}  // namespace pairup::io
