#include "engines/mailbox/favourites.hpp"

#include "graph/faults.hpp"

namespace pairup::engines::mailbox {

void Favourites::find(const Rows& rows, Range nodes, Requests& scratch) {
  constexpr Node sampled_rows = 4;
  const graph::Offsets offsets = rows.offsets;
  const graph::Arc begin = offsets[nodes.first];
  const graph::Arc end = offsets[nodes.last];
  bool sound = end <= rows.graph.arc_count();
  for (Node node = nodes.first; node < nodes.last; ++node) sound &= offsets[node] <= offsets[node + 1];
  scratch.size = 0;
  if (!sound || !rows.first_choices(nodes.first, nodes.first + std::min(nodes.size(), sampled_rows), scratch)) {
    graph::throw_fault(rows.graph);
  }

  nodes_ = nodes;
  score_ = rows.scale.least();
  for (std::size_t at = 0; at < scratch.size; ++at) score_ = std::max(score_, scratch[at].score());
  marks_.resize(std::max<std::size_t>(marks_.size(), (end - begin) / 4 + sizeof(std::uint64_t)));
  if (!rows.mark(begin, end, score_, marks_.data())) graph::throw_fault(rows.graph);
}

}  // namespace pairup::engines::mailbox
