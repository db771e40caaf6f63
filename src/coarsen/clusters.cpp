#include "coarsen/clusters.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

namespace pairup::coarsening {
namespace {

constexpr std::size_t block = std::size_t{1} << 13;

/// Fills `map` and `first`. lowest_of(node) is the lowest member of its cluster.
template <class LowestOf>
Clusters number(std::size_t nodes, runtime::Team& team, LowestOf lowest_of) {
  // Each node's place among the lowest members of its block, which `next` holds until the map is made.
  Clusters clusters{{}, {}, runtime::Buffer<Node>(nodes)};
  Node* const places = clusters.next.data();
  std::vector<Node> starts(nodes / block + 2);
  // The map can only be cleared by one lane, so the others count meanwhile.
  team.for_blocks(starts.size(), 1, [&](std::size_t task, std::size_t, int) {
    if (task == 0) return clusters.map.resize(nodes);
    Node count = 0;
    for (std::size_t node = (task - 1) * block; node < std::min(nodes, task * block); ++node) {
      places[node] = count;
      count += lowest_of(static_cast<Node>(node)) == node ? 1 : 0;
    }
    starts[task] = count;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  clusters.first = runtime::Buffer<Node>(starts.back());
  team.for_blocks(nodes, block, [&, map = clusters.map.data()](Node begin, Node end, int) {
    Node unused = 0;
    for (Node node = begin; node < end; ++node) {
      const Node lowest = lowest_of(node);
      map[node] = starts[lowest / block] + places[lowest];
      *(lowest == node ? &clusters.first[map[node]] : &unused) = node;
    }
  });
  return clusters;
}

void link_members(Clusters& clusters, runtime::Team& team) {
  std::ranges::fill(clusters.first, unmatched);
  team.for_blocks(clusters.map.size(), block, [&](Node begin, Node end, int) {
    for (Node node = begin; node < end; ++node) {
      // Relaxed: the lists are read only after the join, and no sum depends on their order.
      clusters.next[node] =
          std::atomic_ref(clusters.first[clusters.map[node]]).exchange(node, std::memory_order_relaxed);
    }
  });
}

}  // namespace

Clusters clusters_of_pairs(std::span<const Node> mates, runtime::Team& team) {
  Clusters clusters = number(mates.size(), team, [mates](Node node) { return std::min(node, mates[node]); });
  team.for_blocks(mates.size(), 4 * block, [&](Node begin, Node end, int) {
    for (Node node = begin; node < end; ++node) clusters.next[node] = mates[node] > node ? mates[node] : unmatched;
  });
  return clusters;
}

Clusters clusters_by_lowest(std::span<const Node> lowest, runtime::Team& team) {
  Clusters clusters = number(lowest.size(), team, [lowest](Node node) { return lowest[node]; });
  link_members(clusters, team);
  return clusters;
}

Clusters clusters_of_map(const graph::NodeNumbers& map, Node nodes, runtime::Team& team) {
  Clusters clusters{std::vector<Node>(nodes),
                    runtime::Buffer<Node>(nodes == 0 ? 0 : static_cast<std::size_t>(map.greatest()) + 1),
                    runtime::Buffer<Node>(nodes)};
  team.for_blocks(nodes, 4 * block, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t node = begin; node < end; ++node) clusters.map[node] = static_cast<Node>(map[node]);
  });
  link_members(clusters, team);
  return clusters;
}

}  // namespace pairup::coarsening
