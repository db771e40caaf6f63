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
  const std::optional<graph::Arc> falls = mark_arcs(rows, end, score);
  if (!falls) throw UnsoundRows();
  // Rows are sorted if all the falls among the targets are between rows.
  sorted_ = *falls == graph::visit_rows(rows.graph, [&](const auto* offsets, const auto* targets) {
    return find_askers(offsets, targets);
  });
  for (std::size_t word = 0; !sorted_ && word < askers_.size(); ++word)
    askers_[word] = bits_within(nodes, nodes.first / 64 + word);
}

/// Returns what Rows::mark() does.
std::optional<graph::Arc> Marks::mark_arcs(const Rows& rows, graph::Arc end, Score score) {
  if (std::uint8_t first = 0; rows.mark(first_arc_, first_arc_ + 1, score, &first) && first == 1 &&
                              graph::weigh_alike(rows.graph, first_arc_, end))
    return rows.count_falls(first_arc_, end);
  const std::size_t size = (end - first_arc_ + 3) / 4;
  bytes_.resize(size + sizeof(std::uint64_t));
  std::fill_n(&bytes_[size], sizeof(std::uint64_t), 0);
  const std::optional<graph::Arc> falls = rows.mark(first_arc_, end, score, bytes_.data());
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
  return falls;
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

void Marks::rule_out(const Rows& rows, std::span<const std::uint64_t> taken) {
  graph::visit_rows(rows.graph, [&](const auto* offsets, const auto* targets) {
    for (std::size_t word = nodes_.first / 64; word * 64 < nodes_.last; ++word) {
      std::uint64_t& askers = askers_[word - nodes_.first / 64];
      std::uint64_t kept = 0;
      for (std::uint64_t left = askers & ~taken[word]; left != 0; left &= left - 1) {
        const std::size_t node = word * 64 + static_cast<unsigned>(std::countr_zero(left));
        graph::Arc arc = offsets[node];
        const graph::Arc end = offsets[node + 1];
        while (arc < end && (taken[targets[arc] / 64] >> targets[arc] % 64 & 1) != 0) ++arc;
        kept |= arc < end ? left & (0 - left) : 0;
      }
      askers = kept;
    }
  });
}

std::vector<Request> Marks::heavier_edges(const Rows& rows) const {
  if (!any_heavier_) return {};
  const std::size_t size = bytes_.size() - sizeof(std::uint64_t);
  std::vector<Request> edges;
  graph::visit(rows.graph, [&, scale = rows.scale](const auto csr) {
    Node node = nodes_.first;
    for (std::size_t byte = 0; byte < size; byte += sizeof(std::uint64_t)) {
      for (std::uint64_t word = word_at(&bytes_[byte]) & higher_bits; word != 0; word &= word - 1) {
        const graph::Arc arc = first_arc_ + 4 * byte + static_cast<unsigned>(std::countr_zero(word)) / 2;
        while (csr.offsets[node + std::size_t{1}] <= arc) ++node;
        if (csr.targets[arc] > node)
          edges.push_back(Request::of(node, static_cast<Node>(csr.targets[arc]), scale.score_of(csr.weights[arc])));
      }
    }
  });
  return edges;
}

}  // namespace pairup::engines::mailbox
