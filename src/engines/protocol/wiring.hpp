// What the nodes are given before they start: rows in order, and the other end of each arc.
#pragma once

#include <optional>
#include <pairup/graph.hpp>

#include "graph/csr.hpp"
#include "runtime/buffer.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::protocol {

/// The caller's arrays if the targets are narrow and rise within each row. Else a copy, with the best of any repeats.
/// Throws Error for a bad offset, id or weight.
Graph with_rising_rows(const GraphView& view, Order order, runtime::Team& team);

/// For each arc of such a graph, its target's arc back. Nothing if some node has not as many arcs in as out.
std::optional<runtime::Buffer<graph::Arc>> find_reverse_arcs(const GraphView& rising, runtime::Team& team);

}  // namespace pairup::engines::protocol
