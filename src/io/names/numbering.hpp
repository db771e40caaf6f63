// Numbers a table's nodes in node order, once all their names are known.
#pragma once

#include "io/edges/merge.hpp"
#include "io/names/name_reader.hpp"

namespace pairup::io {

/// Sets the listing's names and renumbers its edges. Throws BadInput if the names' encoding is in doubt.
void number_names(NameTables& tables, Listing& listing, runtime::Team& team);

}  // namespace pairup::io
