// What each node knows before the first message: who its neighbours are, and in what order it prefers them.
#pragma once

#include <cstdint>
#include <optional>
#include <pairup/graph.hpp>
#include <span>
#include <vector>

#include "graph/csr.hpp"
#include "graph/edge_order.hpp"
#include "runtime/buffer.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::protocol {

/// A node's own number for one of its neighbours, from 0 to below its degree.
using Port = std::uint32_t;

/// So that a port and the kind of a message fit in one word.
inline constexpr Port most_ports = INT32_MAX;

/// Only edges that may be paired, each once, and no weights: so the rest of the engine is the same for every type.
class Neighbourhoods {
 public:
  /// The view must have passed graph::check_bounds.
  Neighbourhoods(const GraphView& view, Order order, runtime::Team& team);

  /// The neighbour at each port, in rising order.
  [[nodiscard]] std::span<const Node> neighbours(Node node) const {
    return {neighbours_.data() + rows_[node].first, rows_[node].degree};
  }

  /// The ports, in the edge order.
  [[nodiscard]] std::span<const Port> preferences(Node node) const {
    return {preferences_.data() + rows_[node].first, rows_[node].degree};
  }

  /// Where the node's ports begin in an array with an entry for each arc of the view.
  [[nodiscard]] graph::Arc first_arc(Node node) const { return rows_[node].first; }

  /// Nothing if `node` does not know `neighbour`.
  [[nodiscard]] std::optional<Port> port_of(Node node, Node neighbour) const {
    const std::span<const Node> row = neighbours(node);
    if (row.empty()) return std::nullopt;
    // Not std::lower_bound, whose branches cannot be predicted.
    std::size_t port = 0;
    for (std::size_t left = row.size(); left > 1; left -= left / 2) {
      port += row[port + left / 2] <= neighbour ? left / 2 : 0;
    }
    return row[port] == neighbour ? std::optional(static_cast<Port>(port)) : std::nullopt;
  }

  void prefetch_row(Node node) const { __builtin_prefetch(&rows_[node]); }

  /// Inlined by force, or g++ may delete the call as having no effect.
  [[gnu::always_inline]] void prefetch_neighbours(Node node) const {
    const std::span<const Node> row = neighbours(node);
    for (const std::size_t port : {std::size_t{0}, row.size() / 2, row.size()}) __builtin_prefetch(row.data() + port);
  }

 private:
  struct Row {
    graph::Arc first;
    Port degree;
  };

  void fill_row(Node node, graph::Arc first, std::vector<graph::RankedArc>& arcs);

  runtime::Buffer<Row> rows_;
  runtime::Buffer<Node> neighbours_;
  runtime::Buffer<Port> preferences_;
};

}  // namespace pairup::engines::protocol
