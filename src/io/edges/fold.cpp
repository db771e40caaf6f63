#include "io/edges/fold.hpp"

#include <fmt/format.h>

#include "graph/builder.hpp"
#include "graph/csr.hpp"
#include "graph/faults.hpp"
#include "io/edges/merge.hpp"
#include "io/message.hpp"

namespace pairup {
namespace io {
namespace {

using detail::Element;

Element widened(Element weight) {
  if (weight == Element::none) return weight;
  return weight == Element::float32 || weight == Element::float64 ? Element::float64 : Element::int64;
}

Word word_at(const void* weights, Element element, std::size_t index) {
  if (element == Element::float32) return to_word(double{static_cast<const float*>(weights)[index]});
  if (element == Element::float64) return to_word(static_cast<const double*>(weights)[index]);
  if (element == Element::int32) return to_word(std::int64_t{static_cast<const std::int32_t*>(weights)[index]});
  return to_word(static_cast<const std::int64_t*>(weights)[index]);
}

/// Takes each edge of a symmetric view from its lower end.
NamedGraph fold_view(const GraphView& view, const ReadOptions& options) {
  runtime::Team team(runtime::threads_for(view.arc_count(), options.threads), options.stop);
  graph::validate_on(view, options.threads);
  const detail::Array& weights = detail::Access::weights(view);
  Listing listing;
  listing.given_by_id = true;
  listing.names.count = view.node_count();
  listing.edges.weight = widened(weights.element);
  constexpr std::size_t block_rows = 4096, most_block_edges = std::size_t{1} << 20;
  std::size_t next_place = 0;
  team.for_blocks(view.node_count(), block_rows, [&](std::size_t begin, std::size_t end, int) {
    EdgeDraft draft;
    for (auto node = static_cast<Node>(begin); node < end; ++node) {
      for (graph::Arc arc = view.offset(node), last = view.offset(node + 1); arc < last; ++arc) {
        const Node target = view.target(arc);
        if (target < node) continue;
        draft.ends.push_back({node, target});
        if (weights.element != Element::none) draft.weights.push_back(word_at(weights.data, weights.element, arc));
        if (draft.ends.size() == most_block_edges) listing.edges.add(team.deal(next_place, 1), draft);
      }
    }
    listing.edges.add(team.deal(next_place, 1), draft);
  });
  return merge(listing, options, team);
}

void list_batches(Listing& listing, const graph::EdgeBatches& batches, Node first_target, runtime::Team& team) {
  listing.edges.weight = widened(batches.weight);
  constexpr std::size_t block_batches = 4;
  team.for_blocks(batches.batch_count, block_batches, [&](std::size_t begin, std::size_t end, int) {
    graph::BatchScratch scratch;
    EdgeDraft draft;
    for (std::size_t index = begin; index < end; ++index) {
      const graph::EdgeBatch batch = batches.get(index, scratch);
      for (std::size_t edge = 0; edge < batch.size; ++edge) {
        draft.ends.push_back({batch.sources[edge], batch.targets[edge] + first_target});
        if (batches.weight != Element::none) draft.weights.push_back(word_at(batch.weights, batches.weight, edge));
      }
    }
    listing.edges.add(begin / block_batches, draft);
  });
}

}  // namespace

NamedGraph fold_edges(std::uint64_t node_count, std::optional<std::uint64_t> right_count, detail::Array sources,
                      detail::Array targets, detail::Array weights, const ReadOptions& options) {
  runtime::Team team(runtime::threads_for(sources.size, options.threads), options.stop);
  const graph::EdgeBatches batches =
      graph::checked_batches(node_count, right_count.value_or(node_count), sources, targets, weights, team);
  const std::uint64_t nodes = node_count + right_count.value_or(0);
  if (nodes > graph::most_nodes)
    throw Error(fmt::format("{} nodes are more than the limit of {}", nodes, graph::most_nodes));

  Listing listing;
  listing.given_by_id = true;
  listing.names.count = static_cast<Node>(nodes);
  if (right_count) listing.names.left_count = static_cast<Node>(node_count);
  list_batches(listing, batches, listing.names.left_count.value_or(0), team);
  return merge(listing, options, team);
}

NamedGraph fold_cells(Node node_count, std::optional<Node> left_count, const Cells& cells, detail::Array rows,
                      detail::Array columns, detail::Array weights, const ReadOptions& options) {
  runtime::Team team(runtime::threads_for(rows.size, options.threads), options.stop);
  Listing listing;
  listing.given_by_id = true;
  listing.names = {.count = node_count, .left_count = left_count};
  list_batches(
      listing,
      graph::checked_batches(cells.node_of_row.size(), cells.node_of_column.size(), rows, columns, weights, team), 0,
      team);
  list_cells(listing, cells, team);
  return merge(listing, options, team);
}

}  // namespace io

NamedGraph::NamedGraph(const GraphView& view, const ReadOptions& options) : NamedGraph(io::fold_view(view, options)) {}

}  // namespace pairup
