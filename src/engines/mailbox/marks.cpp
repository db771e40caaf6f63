#include "engines/mailbox/marks.hpp"

namespace pairup::engines::mailbox {

void Marks::find(const Rows& rows, Range nodes, Score score) {
  const graph::Offsets offsets = rows.offsets;
  const graph::Arc begin = offsets[nodes.first];
  const graph::Arc end = offsets[nodes.last];
  graph::Arc falls = end;
  for (std::size_t node = nodes.first; node < nodes.last; ++node) {
    falls |= offsets[node] | (offsets[node + 1] - offsets[node]);
  }
  if ((falls & sign_bit) != 0 || end > rows.graph.arc_count()) throw UnsoundRows();

  const std::size_t size = (end - begin + 3) / 4;
  bytes_.resize(std::max(bytes_.size(), size + sizeof(std::uint64_t)));
  if (!rows.mark(begin, end, score, bytes_.data())) throw UnsoundRows();
  // The last byte is filled up with equal arcs.
  if (const graph::Arc odd = (end - begin) % 4; odd != 0)
    bytes_[size - 1] |= static_cast<std::uint8_t>(equal_bits << 2 * odd);
  std::uint8_t in_any = 0;
  std::uint8_t in_all = 0xff;
  for (const std::uint8_t byte : std::span(bytes_).first(size)) {
    in_any |= byte;
    in_all &= byte;
  }
  any_higher_ = (in_any & higher_bits) != 0;
  all_equal_ = (~in_all & equal_bits & 0xff) == 0;
  nodes_ = nodes;
  score_ = score;
}

}  // namespace pairup::engines::mailbox
