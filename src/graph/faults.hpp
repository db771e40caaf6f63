// What can be wrong with a view, in the words that every check uses.
#pragma once

#include <pairup/graph.hpp>

#include "graph/sparse_table.hpp"
#include "runtime/team.hpp"

namespace pairup::graph {

/// Throws an Error for the first bad offset, id or weight. After this a loop over the rows stays in bounds.
void check_bounds(const GraphView& graph, runtime::Team& team);
void check_bounds(const SparseTable& table, runtime::Team& team);

/// validate(), with `threads` as in Options.
void validate_on(const GraphView& graph, int threads);

/// For a fast path that saw something wrong but not what: throws validate()'s Error.
[[noreturn]] void throw_fault(const GraphView& graph);

}  // namespace pairup::graph
