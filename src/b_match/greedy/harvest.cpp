#include "b_match/greedy/harvest.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "b_match/greedy/sifter.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"
#include "runtime/turns.hpp"

namespace pairup::b_matching {
namespace {

struct alignas(runtime::cache_line) Lane {
  std::vector<Node> partners;
  std::vector<Score> scores;
  std::vector<double> values;
  std::size_t size = 0, start = 0;
  graph::ExactSum weight;
  std::uint64_t imbalance = 0;  // a hash of each pair, added from its lower end and taken away from its higher
  bool overfull = false;
  Requests batch;
};

void list_partners(const Rows& rows, const Words words, const Mailboxes& mailboxes, Node node, Lane& lane) {
  const graph::Precedence precedence = rows.precedence;
  const Word own_bar = mailboxes.bar<runtime::Unobserved>(node);
  const Node place = precedence.place_of(node);
  sift_row(rows, node, words.floor_in(own_bar), lane.batch, [&](const Requests& batch, graph::Arc) {
    if (lane.partners.size() <= lane.size + batch.size)
      lane.partners.resize(2 * (lane.size + batch.size) + 1), lane.scores.resize(lane.partners.size());
    std::size_t size = lane.size;
    for (std::size_t at = 0, count = batch.size; at < count; ++at) {
      const Node other = lane.partners[size] = batch[at].target();
      const Score score = lane.scores[size] = batch[at].score();
      // A bar is most often this very edge, which needs no looking up.
      const auto reaches = [&](Node from, Word bar) {
        return (words.place_in(bar) == from) || words.reaches(score, from, bar);
      };
      const bool here = reaches(precedence.place_of(other), own_bar);
      const bool there = reaches(place, mailboxes.bar<runtime::Unobserved>(other));
      size += here & there;
    }
    lane.size = size;
  });
}

void tally(const Rows& rows, Node node, std::size_t first, Lane& lane) {
  for (std::size_t at = first; at < lane.size; ++at) {
    const Node other = lane.partners[at];
    const std::uint64_t hash =
        graph::SeededKey::mix(std::uint64_t{std::min(node, other)} << 32 | std::max(node, other));
    lane.imbalance += node < other ? hash : 0 - hash;
    if (node < other) lane.values.push_back(rows.scale.value_of(lane.scores[at]));
  }
  const std::span own(lane.partners.data() + first, lane.size - first);
  if (!std::ranges::is_sorted(own)) std::ranges::sort(own);
}

}  // namespace

BMatching harvest(const Rows& rows, Words words, const Mailboxes& mailboxes, const graph::Room& room, std::size_t block,
                  runtime::Team& team) {
  const Node nodes = rows.graph.node_count();
  std::vector<std::uint64_t> most(nodes / block + 1);
  team.for_blocks(nodes, block, [&](Node begin, Node end, int) {
    std::uint64_t total = 0;
    for (Node node = begin; node < end; ++node) {
      mailboxes.settle_bar(node);
      total += std::min<std::uint64_t>(room[node], rows.degree(node));
    }
    most[begin / block] = total;
  });
  detail::Partners found{runtime::Buffer<std::uint64_t>(nodes + std::size_t{1}),
                         runtime::Buffer<Node>(std::reduce(most.begin(), most.end()))};
  std::vector<Lane> lanes(static_cast<std::size_t>(team.size()));
  std::size_t total = found.offsets[0] = 0;
  const auto list = [&](Node begin, Node end, int index) {
    Lane& lane = lanes[index];
    lane.size = 0;
    lane.values.clear();
    for (Node node = begin; node < end; ++node) {
      const std::size_t first = lane.size;
      list_partners(rows, words, mailboxes, node, lane);
      if (lane.size - first > room[node]) lane.overfull = true, lane.size = first;
      tally(rows, node, first, lane);
      found.offsets[node + std::size_t{1}] = lane.size;
    }
    lane.weight.add(lane.values);
  };
  runtime::take_turns(
      team, nodes, block, list,
      [&](Node, Node, int lane) { lanes[lane].start = std::exchange(total, total + lanes[lane].size); },
      [&](Node begin, Node end, int index) {
        const Lane& lane = lanes[index];
        for (Node node = begin; node < end; ++node) found.offsets[node + std::size_t{1}] += lane.start;
        std::copy_n(lane.partners.data(), lane.size, found.nodes.data() + lane.start);
      });

  graph::ExactSum weight;
  std::uint64_t imbalance = 0;
  for (const Lane& lane : lanes) weight.add(lane.weight), imbalance += lane.imbalance;
  if (imbalance != 0 || std::ranges::any_of(lanes, &Lane::overfull)) graph::throw_fault(rows.graph);
  return detail::Access::b_matching(std::move(found), weight.rounded(), {team.size()});
}

}  // namespace pairup::b_matching
