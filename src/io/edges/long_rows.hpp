// The graph of a dense matrix, whose edges need no merging and hardly any sorting.
#pragma once

#include "io/edges/merge.hpp"

namespace pairup::io {

/// For a listing that is `by_rows`, whose edges it uses up.
[[nodiscard]] NamedGraph build_from_rows(Listing& listing, const ReadOptions& options, runtime::Team& team);

}  // namespace pairup::io
