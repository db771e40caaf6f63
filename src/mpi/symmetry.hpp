// The exact test that every arc has a mirror image, on whichever rank.
#pragma once

#include "mpi/block.hpp"
#include "mpi/ranks.hpp"

namespace pairup::mpi {

/// Collective. Throws an Error for a bad arc, or one without a mirror image. Takes about 100 bytes an edge.
void check_graph(const Ranks& ranks, const Block& block);

}  // namespace pairup::mpi
