#include "generate/adjacency.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>
#include <span>

#include "generate/rows.hpp"

namespace pairup::generate {
namespace {

// Arcs are handled in batches, so that their cache misses overlap; an atomic update waits for each miss before it.
constexpr std::size_t batch_edges = 128;

template <class Body>
void for_arc_batches(runtime::Team& team, std::uint64_t edges, const std::function<Ends(std::uint64_t)>& edge,
                     const std::uint64_t* counters, Body body) {
  team.for_blocks(edges, 64 * batch_edges, [&](std::size_t begin, std::size_t end, int /*lane*/) {
    std::array<Ends, 2 * batch_edges> arcs{};
    for (std::size_t first = begin; first < end; first += batch_edges) {
      std::size_t count = 0;
      for (std::size_t index = first; index < std::min(end, first + batch_edges); ++index) {
        const auto [one, other] = edge(index);
        if (one == other) continue;
        __builtin_prefetch(counters + one, 1);
        __builtin_prefetch(counters + other, 1);
        arcs[count++] = {one, other};
        arcs[count++] = {other, one};
      }
      body(std::span(arcs).first(count));
    }
  });
}

}  // namespace

Adjacency::Adjacency(runtime::Team& team, Node nodes, std::uint64_t edges,
                     const std::function<Ends(std::uint64_t)>& edge)
    : starts_(std::size_t{nodes} + 1), degrees_(nodes), targets_(2 * edges) {
  // Relaxed, twice: the counters only deal out places, and each join publishes the work.
  for_nodes(team, nodes + 1, [&](Node node) { starts_[node] = 0; });
  for_arc_batches(team, edges, edge, starts_.data(), [&](std::span<const Ends> arcs) {
    for (const Ends& arc : arcs) std::atomic_ref(starts_[arc.one]).fetch_add(1, std::memory_order_relaxed);
  });

  // Each row fills from its end, which leaves its counter at its start.
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for_arc_batches(team, edges, edge, starts_.data(), [&](std::span<const Ends> arcs) {
    std::array<Node*, 2 * batch_edges> places{};
    for (std::size_t arc = 0; arc < arcs.size(); ++arc) {
      places[arc] = &targets_[std::atomic_ref(starts_[arcs[arc].one]).fetch_sub(1, std::memory_order_relaxed) - 1];
      __builtin_prefetch(places[arc], 1);
    }
    for (std::size_t arc = 0; arc < arcs.size(); ++arc) *places[arc] = arcs[arc].other;
  });

  // Sorting also erases the order in which the threads came.
  for_nodes(team, nodes, [&](Node node) {
    const std::span row = targets_.span().subspan(starts_[node], starts_[node + 1] - starts_[node]);
    std::ranges::sort(row);
    degrees_[node] = static_cast<Node>(std::unique(row.begin(), row.end()) - row.begin());
  });
}

Adjacency Adjacency::uniform(const Recipe& recipe) {
  const Node nodes = checked_node_count(recipe.size());
  return {recipe.team, nodes, recipe.edges(), [nodes, ends = recipe.random.fork(0)](std::uint64_t index) {
            return Ends{ends.below(nodes, 2 * index), ends.below(nodes, 2 * index + 1)};
          }};
}

}  // namespace pairup::generate
