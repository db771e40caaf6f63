#include "engines/mailbox/harvest.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

namespace pairup::engines::mailbox {
namespace {

constexpr Node batch = 2048;
constexpr std::size_t lead = 24;

void write_mates(const Rows& rows, const std::uint64_t* heads, Range nodes, Node* mates) {
  for (std::size_t node = nodes.first; node < nodes.last; ++node) mates[node] = asker_in(heads[node]);
  if (!rows.precedence.seeded()) return;
  const Node last_place = rows.graph.node_count() - 1;
  for (std::size_t node = nodes.first; node < nodes.last; ++node) {
    mates[node] = rows.precedence.nodes[std::min(mates[node], last_place)] | (0U - (mates[node] == unmatched));
  }
}

void tally_batch(const Rows& rows, const MailboxArrays& arrays, Range nodes, const Node* mates, Tally& tally) {
  std::array<Node, batch> is_lower;
  Node holders = 0;
  const std::size_t size = nodes.size();
  Node self = nodes.first;
  for (std::size_t at = 0; at < size; ++at, ++self) {
    const Node mate = mates[nodes.first + at];
    holders += mate != unmatched;
    is_lower[at] = static_cast<Node>(mate != unmatched) & static_cast<Node>(mate > self);
  }
  std::array<Node, batch + lead> lower_ends;
  std::size_t count = 0;
#pragma GCC unroll 4
  for (Node at = 0; at < size; ++at) {
    lower_ends[count] = nodes.first + at;
    count += is_lower[at];
  }
  if (count != 0) std::fill_n(lower_ends.begin() + count, lead, lower_ends[0]);

  const std::uint64_t* const heads = arrays.heads;
  const std::uint32_t* const remainders = arrays.remainders;
  const graph::Precedence precedence = rows.precedence;
  std::size_t pairs = 0;
  std::array<Score, batch> scores;
  for (std::size_t at = 0; at < count; ++at) {
    __builtin_prefetch(heads + mates[lower_ends[at + lead]]);
    const Node node = lower_ends[at], place = precedence.place_of(node);
    pairs += asker_in(heads[mates[node]]) == place;
    scores[at] = score_in(heads[node], remainders == nullptr ? 0 : remainders[place]);
  }
  std::array<double, batch> values;
  const Scale scale = rows.scale;
  for (std::size_t at = 0; at < count; ++at) {
    values[at] = scale.scores_are_values() ? std::bit_cast<double>(scores[at]) : scale.value_of(scores[at]);
  }
  tally.weight.add(std::span<const double>(values.data(), count));
  tally.pairs += pairs;
  tally.holders += holders;
}

}  // namespace

Tally harvest(const Rows& rows, const MailboxArrays& arrays, Range nodes, std::span<Node> mates, runtime::Team& team) {
  struct alignas(runtime::cache_line) LaneTally : Tally {};
  std::vector<LaneTally> tallies(static_cast<std::size_t>(team.size()));
  const std::size_t block = std::clamp<std::size_t>(nodes.size() / tallies.size() / 2, 4 * batch, 128 * batch);
  team.for_blocks(nodes.size(), block, [&](std::size_t begin, std::size_t end, int lane) {
    for (; begin < end; begin += batch) {
      const Range part{static_cast<Node>(nodes.first + begin),
                       static_cast<Node>(nodes.first + std::min(end, begin + batch))};
      arrays.prefetch_beyond(part);
      write_mates(rows, arrays.heads, part, mates.data());
      tally_batch(rows, arrays, part, mates.data(), tallies[static_cast<std::size_t>(lane)]);
    }
  });
  Tally total;
  for (const Tally& tally : tallies) total.add(tally);
  return total;
}

}  // namespace pairup::engines::mailbox
