// Numbers a table's nodes in node order, once all their names are known.
#pragma once

#include <array>

#include "io/edges/merge.hpp"
#include "io/limits.hpp"
#include "io/table/name_table.hpp"

namespace pairup::io {

/// Names that are whole numbers below this need no hashing: they are marked in a bitmap.
inline constexpr Node small_numbers = 4 * limits::free_nodes;

/// Sets the listing's names and renumbers its edges. `tables` are the sources' and the targets', which are one and the
/// same unless the graph is bipartite. All small numbers are below `past_largest`. With `legacy`, the names are in
/// Windows-1252.
void number_names(std::array<NameTable*, 2> tables, Node past_largest, bool legacy, Listing& listing,
                  runtime::Team& team);

}  // namespace pairup::io
