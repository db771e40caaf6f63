// Streams every rank's pairs through rank 0, which never holds more than a batch of them.
#pragma once

#include "io/write/output_file.hpp"
#include "pairup-mpi/source.hpp"

namespace pairup::mpi {

/// Collective. Writes what `pairup match` does; `out` is null except on rank 0.
void write_pairs(const Ranks& ranks, Source& source, const Matching& matching, const cli::MatchRequest& request,
                 io::OutputFile* out);

}  // namespace pairup::mpi
