// The row kernels in plain C++. They say what the vector kernels must do.
#include "engines/mailbox/rows.hpp"

namespace pairup::engines::mailbox {
namespace {

template <class Csr>
bool first_choices(const Rows& rows, Node first, Node last, Requests& out) {
  const Csr csr = rows.typed<Csr>();
  const Scale scale = rows.scale;
  const std::uint64_t first_id = rows.first_id;
  for (Node node = first; node < last; ++node) {
    const graph::Arc begin = csr.offsets[node];
    const graph::Arc end = csr.offsets[node + 1];
    if (begin > end || end > csr.arcs) return false;
    Score best = scale.least();
    Node choice = unmatched;
    for (graph::Arc arc = begin; arc < end; ++arc) {
      if (csr.targets[arc] - first_id >= csr.nodes || !scale.allows(csr.weights[arc])) return false;
      const auto target = static_cast<Node>(csr.targets[arc] - first_id);
      const Score score = scale.score_of(csr.weights[arc]);
      const bool better = (target != node) & ((score > best) | ((score == best) & (target < choice)));
      best = better ? score : best;
      choice = better ? target : choice;
    }
    if (choice != unmatched) out.set(out.size++, Request::of(node, choice, best));
  }
  return true;
}

template <class Csr>
std::size_t sift(const Rows& rows, std::span<const Scan> scans, Requests& out) {
  const Csr csr = rows.typed<Csr>();
  const Scale scale = rows.scale;
  const std::uint64_t first_id = rows.first_id;
  std::size_t size = out.size;
  std::size_t done = 0;
  for (; done < scans.size() && size + scans[done].length <= Requests::capacity; ++done) {
    const Scan scan = scans[done];
    for (graph::Arc arc = scan.begin; arc < scan.begin + scan.length; ++arc) {
      const auto target = static_cast<Node>(csr.targets[arc] - first_id);
      const Score score = scale.score_of(csr.weights[arc]);
      out.set(size, Request::of(static_cast<Node>(scan.node), target, score));
      size += (target != scan.node) & (score >= scan.floor);
    }
  }
  out.size = size;
  return done;
}

template <class Csr>
bool mark(const Rows& rows, graph::Arc begin, graph::Arc end, Score top, std::uint8_t* marks) {
  const Csr csr = rows.typed<Csr>();
  const Scale scale = rows.scale;
  const std::uint64_t first_id = rows.first_id;
  for (graph::Arc arc = begin; arc < end; ++marks) {
    unsigned byte = 0;
    for (unsigned bit = 0; bit < 8 && arc < end; bit += 2, ++arc) {
      if (csr.targets[arc] - first_id >= csr.nodes || !scale.allows(csr.weights[arc])) return false;
      const Score score = scale.score_of(csr.weights[arc]);
      byte |= (unsigned{score == top} | unsigned{score > top} << 1) << bit;
    }
    *marks = static_cast<std::uint8_t>(byte);
  }
  return true;
}

}  // namespace

Kernels portable_kernels(const GraphView& graph) {
  return graph::visit(graph, []<class Csr>(const Csr&) { return Kernels{first_choices<Csr>, sift<Csr>, mark<Csr>}; });
}

}  // namespace pairup::engines::mailbox
