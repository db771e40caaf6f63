#include "pairup-mpi/share.hpp"

#include <algorithm>
#include <cstring>
#include <span>

#include "graph/csr.hpp"
#include "mpi/access.hpp"

namespace pairup::mpi {
namespace {

using detail::Element;

std::size_t size_of(Element element) {
  if (element == Element::none) return 0;
  return graph::is_wide(element) || element == Element::float64 ? 8 : 4;
}

/// What rank 0 tells each rank before it sends the arrays.
struct Part {
  std::uint64_t first_row, rows, first_arc, arcs;
  Element targets, weights;
};

/// Moves `size` bytes from rank 0 to `rank`. Only those two take part.
void hand_over(const Ranks& ranks, int rank, const void* source, void* destination, std::size_t size) {
  constexpr std::size_t piece = std::size_t{1} << 30;  // MPI counts in ints
  for (std::size_t at = 0; at < size; at += piece) {
    const auto count = static_cast<int>(std::min(piece, size - at));
    if (rank == 0) {
      std::memcpy(static_cast<char*>(destination) + at, static_cast<const char*>(source) + at, count);
    } else if (ranks.self() == 0) {
      check(MPI_Send(static_cast<const char*>(source) + at, count, MPI_BYTE, rank, 0, ranks.communicator()));
    } else {
      check(MPI_Recv(static_cast<char*>(destination) + at, count, MPI_BYTE, 0, 0, ranks.communicator(),
                     MPI_STATUS_IGNORE));
    }
  }
}

std::vector<Part> cut(const GraphView& whole, int ranks) {
  const OffsetOf offset = [&](pairup::Node node) { return whole.offset(node); };
  std::vector<Part> parts;
  for (int rank = 0; rank < ranks; ++rank) {
    const pairup::Node first = first_row(rank, ranks, whole.node_count(), offset);
    const pairup::Node end = first_row(rank + 1, ranks, whole.node_count(), offset);
    parts.push_back({first, end - first, whole.offset(first), whole.offset(end) - whole.offset(first),
                     detail::Access::targets(whole).element, detail::Access::weights(whole).element});
  }
  return parts;
}

Share room_for(const Part& part) {
  Share share;
  share.offsets.resize(part.rows + 1);
  share.target_storage = runtime::Buffer<char>(part.arcs * size_of(part.targets));
  share.weight_storage = runtime::Buffer<char>(part.arcs * size_of(part.weights));
  share.targets = {share.target_storage.data(), part.arcs, part.targets};
  share.weights = {share.weight_storage.data(), part.weights == Element::none ? 0 : part.arcs, part.weights};
  return share;
}

}  // namespace

Rows Share::rows() const { return Access::rows(detail::erase(offsets), targets, weights); }

std::uint64_t Share::bytes() const {
  return std::span(offsets).size_bytes() + targets.size * (size_of(targets.element) + size_of(weights.element));
}

void Share::start_at_zero() {
  const std::uint64_t first = offsets.front();
  for (std::uint64_t& offset : offsets) offset -= first;
}

pairup::Node first_row(int rank, int ranks, pairup::Node nodes, const OffsetOf& offset) {
  const std::uint64_t work = offset(nodes) + nodes;
  const auto parts = static_cast<std::uint64_t>(ranks);
  const std::uint64_t before = work / parts * rank + work % parts * rank / parts;
  pairup::Node low = 0;
  for (pairup::Node high = nodes; low < high;) {
    const pairup::Node middle = low + (high - low) / 2;
    if (offset(middle) + middle < before) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

Share scatter(const Ranks& ranks, const GraphView& whole) {
  const bool sender = ranks.self() == 0;
  std::vector<Part> parts;
  std::vector<std::uint64_t> offsets;
  ranks.together([&] {
    if (!sender) return;
    parts = cut(whole, ranks.size());
    offsets.resize(std::size_t{whole.node_count()} + 1);
    for (std::size_t node = 0; node < offsets.size(); ++node) offsets[node] = whole.offset(node);
  });
  Part own{};
  check(MPI_Scatter(parts.data(), sizeof own, MPI_BYTE, &own, sizeof own, MPI_BYTE, 0, ranks.communicator()));
  Share share;
  ranks.together([&] { share = room_for(own); });

  for (int rank = ranks.self(); rank < (sender ? ranks.size() : ranks.self() + 1); ++rank) {
    const Part& part = sender ? parts[static_cast<std::size_t>(rank)] : own;
    const auto move = [&](const void* array, std::size_t first, std::size_t count, Element element, void* room) {
      const char* source = sender ? static_cast<const char*>(array) + first * size_of(element) : nullptr;
      hand_over(ranks, rank, source, room, count * size_of(element));
    };
    move(offsets.data(), part.first_row, part.rows + 1, Element::uint64, share.offsets.data());
    move(detail::Access::targets(whole).data, part.first_arc, part.arcs, part.targets, share.target_storage.data());
    move(detail::Access::weights(whole).data, part.first_arc, part.arcs, part.weights, share.weight_storage.data());
  }
  share.start_at_zero();
  return share;
}

}  // namespace pairup::mpi
