// The rules for files, for edges that are already in memory.
#pragma once

#include <cstdint>
#include <optional>
#include <pairup/io.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "io/edges/cells.hpp"

namespace pairup::io {

/// Drops loops, applies the order, merges repeats and counts what is ignored, as read_graph does.
///
/// Sources are below `node_count`. With a `right_count` the graph is bipartite: targets are below that, and become the
/// nodes from `node_count` on. Weights may be absent; integers become int64_t and the others double. Of the options,
/// those for the order, the repeats, the threads and stopping apply. Throws Error as Graph::from_edges does.
[[nodiscard]] NamedGraph fold_edges(std::uint64_t node_count, std::optional<std::uint64_t> right_count,
                                    detail::Array sources, detail::Array targets, detail::Array weights,
                                    const ReadOptions& options);

/// The same for some cells of a matrix, by the rules of Format::matrix. With a `left_count` the graph is bipartite.
[[nodiscard]] NamedGraph fold_cells(Node node_count, std::optional<Node> left_count, const Cells& cells,
                                    detail::Array rows, detail::Array columns, detail::Array weights,
                                    const ReadOptions& options);

/// Whether a name has the form 0|-?[1-9][0-9]*. Node order is numeric if all names do, on both sides.
[[nodiscard]] bool is_plain_integer(std::string_view name);

/// The indices of distinct names, in node order: by value if `numeric`, else by bytes.
[[nodiscard]] std::vector<Node> node_order(std::span<const std::string_view> names, bool numeric, int threads = 0);

}  // namespace pairup::io
