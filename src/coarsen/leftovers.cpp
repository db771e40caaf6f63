#include "coarsen/leftovers.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>
#include <vector>

#include "graph/csr.hpp"
#include "graph/edge_order.hpp"
#include "graph/precedence.hpp"
#include "runtime/prefetch.hpp"

namespace pairup::coarsening {
namespace {

using graph::Arc;

constexpr std::size_t block = 4096;

/// For each block of rows, the free neighbours of each row that has several, and then `unmatched`.
std::vector<std::vector<Node>> list_siblings(const GraphView& graph, std::span<const Node> mates, runtime::Team& team) {
  std::vector<std::uint64_t> is_free(mates.size() / 64 + 1);
  team.for_blocks(mates.size(), 16 * block, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t node = begin; node < end; ++node)
      is_free[node / 64] |= std::uint64_t{mates[node] == unmatched} << node % 64;
  });
  std::vector<std::vector<Node>> lists((mates.size() + block - 1) / block);
  team.for_blocks(mates.size(), block, [&](std::size_t begin, std::size_t end, int) {
    graph::visit_rows(graph, [&](const auto* offsets, const auto* targets) {
      const runtime::Buffer<Node> room(offsets[end] - offsets[begin] + block + 1);
      Node* next = room.data();
      for (std::size_t node = begin; node < end; ++node) {
        Node* const first = next;
        for (const auto target : std::span(targets + offsets[node], targets + offsets[node + 1])) {
          *next = static_cast<Node>(target);
          next += is_free[target / 64] >> target % 64 & (target != node ? 1 : 0);
        }
        *next = unmatched;
        next = next - first < 2 ? first : next + 1;
      }
      lists[begin / block].assign(room.data(), next);
    });
  });
  return lists;
}

/// The lightest goes with the heaviest that it can, so any two that are left would be too heavy.
void pair_within_rules(std::span<Node> siblings, const Rules& rules, std::span<Node> mates) {
  // Those that are too heavy for any would be sorted again at each of their neighbours.
  const std::uint64_t lightest =
      rules.weight(std::ranges::min(siblings, {}, [&](Node node) { return rules.weight(node); }));
  const auto too_heavy = [&](Node node) { return lightest + rules.weight(node) > rules.cap; };
  siblings = {siblings.begin(), std::remove_if(siblings.begin(), siblings.end(), too_heavy)};
  std::ranges::sort(siblings, {}, [&](Node node) { return std::tuple(rules.groups[node], rules.weights[node], node); });
  siblings = {siblings.begin(), std::unique(siblings.begin(), siblings.end())};
  for (auto first = siblings.begin(); first != siblings.end();) {
    const auto last =
        std::find_if(first, siblings.end(), [&](Node node) { return rules.groups[node] != rules.groups[*first]; });
    for (auto light = first, heavy = last - 1; light < heavy; --heavy) {
      if (!rules.allow(*light, *heavy)) continue;
      mates[mates[*light] = *heavy] = *light;
      ++light;
    }
    first = last;
  }
}

/// Each free node takes the one that waits at a neighbour, or else waits at all of its own. It reads no other rows.
void pair_freely(const GraphView& graph, std::span<Node> mates, runtime::Team& team) {
  const runtime::Buffer<Node> waiting(mates.size());
  std::vector<std::vector<Node>> free((mates.size() + block - 1) / block);
  team.for_blocks(mates.size(), block, [&](Node begin, Node end, int) {
    std::fill(&waiting[begin], waiting.data() + end, unmatched);
    std::array<Node, block> room;
    std::size_t count = 0;
    for (Node node = begin; node < end; ++node) room[count] = node, count += mates[node] == unmatched ? 1 : 0;
    free[begin / block].assign(room.data(), room.data() + count);
  });
  graph::visit_rows(graph, [&](const auto* offsets, const auto* targets) {
    for (const std::vector<Node>& some : free) {
      team.checkpoint();
      for (const Node node : some) runtime::prefetch(targets + offsets[node]);
      for (const Node node : some) {
        for (const auto hub : std::span(targets + offsets[node], targets + offsets[node + std::size_t{1}])) {
          const Node other = hub == node ? node : std::exchange(waiting[hub], node);
          if (other == unmatched || other == node || mates[other] != unmatched) continue;
          mates[mates[node] = other] = node;
          break;
        }
      }
    }
  });
}

}  // namespace

void pair_over_two_hops(const GraphView& graph, const Rules& rules, std::span<Node> mates, runtime::Team& team) {
  if (!rules.bar_any()) return pair_freely(graph, mates, team);
  std::vector<Node> siblings;
  for (const std::vector<Node>& list : list_siblings(graph, mates, team)) {
    team.checkpoint();
    siblings.resize(std::max(siblings.size(), list.size()));
    std::size_t count = 0;
    for (const Node node : list) {
      if (node != unmatched) {
        siblings[count] = node;
        count += mates[node] == unmatched ? 1 : 0;
        continue;
      }
      if (count > 1) pair_within_rules(std::span(siblings).first(count), rules, mates);
      count = 0;
    }
  }
}

runtime::Buffer<Node> join_pairs(const GraphView& rated, const CoarsenOptions& options, const Rules& rules,
                                 std::span<const Node> mates, runtime::Team& team) {
  const graph::PrecedenceTable table(options.seed, rated.node_count(), team);
  const graph::Precedence precedence = table;
  const auto pair_of = [mates](Node node) { return std::min(node, mates[node]); };
  const auto best_pair = [&](Node node, auto has_room) {
    return graph::visit(rated, [&](const auto& csr) {
      graph::RankedArc best{0, unmatched};
      Node pair = node;
      for (Arc arc = csr.offsets[node], last = csr.offsets[node + std::size_t{1}]; arc < last; ++arc) {
        const auto other = static_cast<Node>(csr.targets[arc]);
        if (mates[other] == unmatched || !graph::may_pair(csr.weights[arc], options.order)) continue;
        const graph::RankedArc ranked{graph::rank_of(csr.weights[arc], options.order), precedence.place_of(other)};
        if (goes_before(ranked, best) && has_room(pair_of(other))) best = ranked, pair = pair_of(other);
      }
      return pair;
    });
  };

  runtime::Buffer<Node> homes(mates.size()), lowest(mates.size());
  const runtime::Buffer<std::uint64_t> loads(options.max_node_weight ? mates.size() : 0);
  std::vector<std::vector<Node>> joiners((mates.size() + block - 1) / block);
  team.for_blocks(mates.size(), block, [&](Node begin, Node end, int) {
    for (Node node = begin; node < end; ++node) {
      const bool paired = mates[node] != unmatched;
      homes[node] = paired ? pair_of(node) : best_pair(node, [](Node) { return true; });
      lowest[node] = node;
      if (paired && loads.size() != 0) loads[node] = rules.weight(node) + rules.weight(mates[node]);
      if (!paired && homes[node] != node) joiners[begin / block].push_back(node);
    }
  });
  for (const std::vector<Node>& some : joiners) {
    team.checkpoint();
    for (const Node node : some) {
      Node& home = homes[node];
      const auto has_room = [&](Node pair) {
        return loads.size() == 0 || loads[pair] + rules.weight(node) <= rules.cap;
      };
      if (!has_room(home)) home = best_pair(node, has_room);
      if (home != node && loads.size() != 0) loads[home] += rules.weight(node);
      lowest[home] = std::min(lowest[home], node);
    }
  }
  team.for_blocks(mates.size(), 16 * block, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t node = begin; node < end; ++node) homes[node] = lowest[homes[node]];
  });
  return homes;
}

}  // namespace pairup::coarsening
