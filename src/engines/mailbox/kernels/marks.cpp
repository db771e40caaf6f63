#include "engines/mailbox/kernels/marks.hpp"

#include <utility>

namespace pairup::engines::mailbox {

void Marks::find(const Rows& rows, Range nodes, Score score) {
  if (!rows.offsets_rise(nodes)) throw UnsoundRows();
  nodes_ = nodes;
  first_arc_ = rows.offsets[nodes.first];
  any_heavier_ = any_lighter_ = false;
  askers_.assign(nodes.last / 64 - nodes.first / 64 + 1, 0);
  const graph::Arc end = rows.offsets[nodes.last];
  if (first_arc_ == end) return;
  mark_weights(rows, end, score);

  // Rows are sorted if all the falls among the targets are between rows.
  const std::optional<graph::Arc> falls = rows.count_falls(first_arc_, end);
  if (!falls) throw UnsoundRows();
  sorted_ = *falls == graph::visit_rows(rows.graph, [&](const auto* offsets, const auto* targets) {
    return find_askers(offsets, targets);
  });
  if (!sorted_) std::ranges::fill(askers_, UINT64_MAX);
}

void Marks::mark_weights(const Rows& rows, graph::Arc end, Score score) {
  if (std::uint8_t first = 0; rows.mark(first_arc_, first_arc_ + 1, score, &first) && first == 1 &&
                              graph::weigh_alike(rows.graph, first_arc_, end))
    return;
  const std::size_t size = (end - first_arc_ + 3) / 4;
  bytes_.resize(size + sizeof(std::uint64_t));
  std::fill_n(&bytes_[size], sizeof(std::uint64_t), 0);
  if (!rows.mark(first_arc_, end, score, bytes_.data())) throw UnsoundRows();
  // The last byte is filled up with equal arcs.
  if (const graph::Arc odd = (end - first_arc_) % 4; odd != 0)
    bytes_[size - 1] |= static_cast<std::uint8_t>(equal_bits << 2 * odd);
  std::uint8_t in_any = 0;
  std::uint8_t in_all = 0xff;
  for (const std::uint8_t byte : std::span(bytes_).first(size)) {
    in_any |= byte;
    in_all &= byte | byte >> 1;
  }
  any_heavier_ = (in_any & higher_bits) != 0;
  any_lighter_ = (~in_all & equal_bits & 0xff) != 0;
}

/// Takes each row's last target for its highest. Returns how many rows start lower than the one before ends.
template <class Offset, class Target>
graph::Arc Marks::find_askers(const Offset* offsets, const Target* targets) {
  // Between the empty rows at either end and the last that has arcs, every row has an arc on both sides of its end.
  std::size_t node = nodes_.first, final = nodes_.last - 1;
  while (offsets[node + 1] == first_arc_) ++node;
  while (offsets[final] == offsets[nodes_.last]) --final;
  graph::Arc falls = 0;
  for (Offset start = offsets[node]; node < final;) {
    std::uint64_t bits = 0;
    const std::size_t word = node / 64;
    for (const std::size_t last = std::min(final, (node | 63) + 1); node < last; ++node) {
      const Offset stop = offsets[node + 1];
      const Target highest = targets[stop - 1] & (Target{0} - (std::exchange(start, stop) != stop));
      falls += targets[stop] < highest;
      bits |= static_cast<std::uint64_t>(highest > node) << node % 64;
    }
    askers_[word - nodes_.first / 64] = bits;
  }
  askers_[final / 64 - nodes_.first / 64] |= std::uint64_t{1} << final % 64;
  return falls;
}

std::vector<Request> Marks::heavier_edges(const Rows& rows) const {
  if (!any_heavier_) return {};
  std::vector<graph::Arc> arcs;
  for (std::size_t byte = 0; byte + sizeof(std::uint64_t) < bytes_.size(); byte += sizeof(std::uint64_t)) {
    for (std::uint64_t word = word_at(&bytes_[byte]) & higher_bits; word != 0; word &= word - 1) {
      arcs.push_back(first_arc_ + 4 * byte + static_cast<unsigned>(std::countr_zero(word)) / 2);
    }
  }
  std::vector<Request> edges(arcs.size());
  std::size_t count = 0;
  graph::visit(rows.graph, [&, scale = rows.scale](const auto csr) {
    Node node = nodes_.first;
    for (const graph::Arc arc : arcs) {
      while (csr.offsets[node + std::size_t{1}] <= arc) ++node;
      edges[count] = Request::of(node, static_cast<Node>(csr.targets[arc]), scale.score_of(csr.weights[arc]));
      count += csr.targets[arc] > node ? 1 : 0;
    }
  });
  edges.resize(count);
  return edges;
}

}  // namespace pairup::engines::mailbox
