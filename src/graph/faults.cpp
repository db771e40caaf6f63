#include "graph/faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <pairup/error.hpp>
#include <string>
#include <vector>

#include "graph/csr.hpp"
#include "graph/edge_order.hpp"
#include "wording/errors.hpp"

namespace pairup::graph {
namespace {

/// What the ids in some rows stand for: the nodes of a graph, or the rows and columns of a table.
struct Numbering {
  Node target_count;
  Node first_row = 0, first_target = 0;
  bool has_columns = false;
};

template <class Csr>
bool rows_are_sound(const Csr& csr, Node target_count, std::size_t first, std::size_t last) {
  bool sound = csr.offsets[last] <= csr.arcs;
  for (std::size_t node = first; node < last; ++node) sound &= csr.offsets[node] <= csr.offsets[node + 1];
  if (!sound) return false;
  unsigned faults = 0;
  for (Arc arc = csr.offsets[first], end = csr.offsets[last]; arc < end; ++arc) {
    faults |=
        static_cast<unsigned>(csr.targets[arc] >= target_count) | static_cast<unsigned>(!is_finite(csr.weights[arc]));
  }
  return faults == 0;
}

std::string index_text(const detail::Array& array, std::size_t at) {
  const std::uint64_t value = Offsets(array)[at];
  if (array.element == detail::Element::int32) return std::to_string(static_cast<std::int32_t>(value));
  if (array.element == detail::Element::int64) return std::to_string(static_cast<std::int64_t>(value));
  return std::to_string(value);
}

void check_row(const GraphView& graph, const Numbering& ids, Node node) {
  const detail::Array& offsets = detail::Access::offsets(graph);
  const detail::Array& targets = detail::Access::targets(graph);
  const Arc end = graph.offset(node + 1);
  if (end < graph.offset(node) || end > graph.arc_count()) {
    throw Error(fmt::format("offsets[{}] is {}, after {}; offsets must rise from 0 to {}", node + 1,
                            index_text(offsets, node + 1), index_text(offsets, node), graph.arc_count()));
  }
  for (Arc arc = graph.offset(node); arc < end; ++arc) {
    if (const std::uint64_t target = Offsets(targets)[arc]; target >= ids.target_count) {
      throw wording::error(Error::Kind::bad_input, "node {} has the {} {}, but the ids run from 0 to {}{}",
                           wording::NodeId{ids.first_row + node}, ids.has_columns ? "column" : "neighbour",
                           index_text(targets, arc), std::int64_t{ids.target_count} - 1,
                           target == ids.target_count ? "; if ids count from 1, subtract 1" : "");
    }
    if (const double weight = graph.weight(arc); !is_finite(weight)) {
      throw wording::error(Error::Kind::not_finite, "the edge from node {} to {} weighs {}; weights must be finite",
                           wording::NodeId{ids.first_row + node}, wording::NodeId{ids.first_target + graph.target(arc)},
                           std::isnan(weight) ? "NaN" : "infinity");
    }
  }
}

void check_rows(const GraphView& graph, const Numbering& ids, runtime::Team& team) {
  constexpr std::size_t block = 4096;
  std::vector<std::size_t> first_bad(static_cast<std::size_t>(team.size()), graph.node_count());
  team.for_blocks(graph.node_count(), block, [&](std::size_t first, std::size_t last, int lane) {
    if (visit(graph, [=](const auto& csr) { return rows_are_sound(csr, ids.target_count, first, last); })) return;
    std::size_t& bad = first_bad[static_cast<std::size_t>(lane)];
    bad = std::min(bad, first);
  });
  for (std::size_t node = std::ranges::min(first_bad); node < graph.node_count(); ++node) {
    check_row(graph, ids, static_cast<Node>(node));
  }
}

}  // namespace

void check_bounds(const GraphView& graph, runtime::Team& team) { check_rows(graph, {graph.node_count()}, team); }

void check_bounds(const SparseTable& table, runtime::Team& team) {
  if (table.is_checked) return;
  check_rows(table.rows, {table.columns, table.first_row(), table.first_column(), true}, team);
}

void throw_fault(const GraphView& graph) {
  // The caller may have asked for one thread, and an error need not be fast.
  validate_on(graph, 1);
  throw Error("the graph's arrays changed during the call");
}

}  // namespace pairup::graph
