#include "survey.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <random>
#include <span>
#include <vector>

#include "graph/csr.hpp"
#include "graph/edge_order.hpp"

namespace pairup::python {
namespace {

using graph::Arc;

class Fingerprint {
 public:
  Fingerprint() {
    thread_local std::mt19937_64 random{std::random_device{}()};
    for (std::uint64_t& key : keys_) key = random();
  }

  /// The negative of its mirror image's, and so 0 for a loop.
  [[nodiscard]] std::uint64_t of_arc(Node from, Node to, std::uint64_t weight_bits) const {
    const std::uint64_t forward = std::uint64_t{from} << 32 | to;
    const std::uint64_t edge = std::min(forward, std::rotl(forward, 32));
    // One round would leave sums of hashes too nearly linear in the ids.
    const std::uint64_t hash = mix(mix(edge ^ keys_[0], weight_bits ^ keys_[1]), keys_[2]);
    return hash * static_cast<std::uint64_t>(static_cast<int>(from < to) - static_cast<int>(from > to));
  }

 private:
  static std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
    const __uint128_t product = static_cast<__uint128_t>(a) * b;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  }

  std::array<std::uint64_t, 3> keys_{};
};

template <class Weight>
std::uint64_t bits_of(Weight weight) {
  return std::bit_cast<std::conditional_t<sizeof(Weight) == 4, std::uint32_t, std::uint64_t>>(weight);
}

struct alignas(runtime::cache_line) Tally {
  std::uint64_t sum = 0, loops = 0, unpairable_arcs = 0;
  bool faulty = false;
  std::vector<bool> seen;
};

template <class Csr>
bool offsets_rise(const Csr& csr, Node first, Node last) {
  bool rising = csr.offsets[last] <= csr.arcs;
  for (Node node = first; node < last; ++node) rising &= csr.offsets[node] <= csr.offsets[node + 1];
  return rising;
}

/// Adds the rows to the sum. Returns whether the targets of each are in range and rise, as in most matrices.
template <class Csr>
bool add_rows(const Csr csr, Node first, Node last, const Fingerprint fingerprint, Tally& tally) {
  std::uint64_t sum = 0, loops = 0, disorder = 0;
  for (Node node = first; node < last; ++node) {
    std::uint64_t least = 0;
    for (Arc arc = csr.offsets[node], end = csr.offsets[node + 1]; arc < end; ++arc) {
      const std::uint64_t target = csr.targets[arc];
      sum += fingerprint.of_arc(node, static_cast<Node>(target), bits_of(csr.weights[arc]));
      loops += target == node ? 1 : 0;
      disorder += target < least || target >= csr.nodes ? 1 : 0;
      least = target + 1;
    }
  }
  tally.sum += sum;
  tally.loops += loops;
  return disorder == 0;
}

/// Whether the targets of each row are in range and distinct. If so, `seen` is left clear.
template <class Csr>
bool are_distinct(const Csr& csr, Node first, Node last, std::vector<bool>& seen) {
  seen.resize(csr.nodes);
  for (Node node = first; node < last; ++node) {
    const std::span row(csr.targets + csr.offsets[node], csr.targets + csr.offsets[node + 1]);
    for (const auto target : row) {
      if (target >= csr.nodes || seen[target]) return false;
      seen[target] = true;
    }
    for (const auto target : row) seen[target] = false;
  }
  return true;
}

template <class Csr>
Arc count_unpairable(const Csr& csr, Node first, Node last, Order order) {
  Arc count = 0;
  for (Node node = first; node < last; ++node) {
    for (Arc arc = csr.offsets[node], end = csr.offsets[node + 1]; arc < end; ++arc) {
      count += csr.targets[arc] != node && !graph::may_pair(csr.weights[arc], order) ? 1 : 0;
    }
  }
  return count;
}

/// Adding zero turns -0.0 into 0.0.
std::uint64_t value_bits(const detail::Array& weights, std::size_t at) {
  if (weights.element == detail::Element::none) return 1;
  if (weights.element == detail::Element::float32) return bits_of(static_cast<const float*>(weights.data)[at] + 0.0F);
  if (weights.element == detail::Element::float64) return bits_of(static_cast<const double*>(weights.data)[at] + 0.0);
  return graph::Offsets(weights)[at];
}

}  // namespace

Survey survey(const GraphView& graph, Order order, runtime::Team& team) {
  constexpr std::size_t block = 1024;
  const Fingerprint fingerprint;
  std::vector<Tally> tallies(static_cast<std::size_t>(team.size()));
  team.for_blocks(graph.node_count(), block, [&](std::size_t begin, std::size_t end, int lane) {
    Tally& tally = tallies[static_cast<std::size_t>(lane)];
    const auto first = static_cast<Node>(begin), last = static_cast<Node>(end);
    graph::visit(graph, [&](const auto& csr) {
      tally.faulty = tally.faulty || !offsets_rise(csr, first, last) ||
                     !(add_rows(csr, first, last, fingerprint, tally) || are_distinct(csr, first, last, tally.seen));
      if (!tally.faulty) tally.unpairable_arcs += count_unpairable(csr, first, last, order);
    });
  });
  Tally total;
  for (const Tally& tally : tallies) {
    total.sum += tally.sum;
    total.loops += tally.loops;
    total.unpairable_arcs += tally.unpairable_arcs;
    total.faulty |= tally.faulty;
  }
  return {total.sum == 0 && !total.faulty, total.loops, total.unpairable_arcs / 2};
}

bool is_symmetric(const detail::Array& rows, const detail::Array& columns, const detail::Array& weights,
                  runtime::Team& team) {
  constexpr std::size_t block = std::size_t{1} << 14;
  const Fingerprint fingerprint;
  const graph::Offsets row(rows), column(columns);
  std::vector<std::uint64_t> sums(static_cast<std::size_t>(team.size()));
  team.for_blocks(rows.size, block, [&](std::size_t begin, std::size_t end, int lane) {
    std::uint64_t sum = 0;
    for (std::size_t at = begin; at < end; ++at) {
      sum += fingerprint.of_arc(static_cast<Node>(row[at]), static_cast<Node>(column[at]), value_bits(weights, at));
    }
    sums[static_cast<std::size_t>(lane)] += sum;
  });
  return std::reduce(sums.begin(), sums.end()) == 0;
}

}  // namespace pairup::python
