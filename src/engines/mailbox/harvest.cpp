#include "engines/mailbox/harvest.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

namespace pairup::engines::mailbox {
namespace {

constexpr Node batch = 2048;
constexpr std::size_t lead = 24;

template <class Value>
void harvest_batch(const MailboxArrays& arrays, Range nodes, Tally& tally, Value value_of) {
  const std::uint64_t* const heads = arrays.heads;
  std::uint32_t* const rests = arrays.rests;
  std::array<Node, batch> mates;
  std::array<Node, batch> is_lower;
  Node holders = 0;
  const std::size_t size = nodes.size();
  Node self = nodes.first;
  for (std::size_t at = 0; at < size; ++at, ++self) {
    mates[at] = node_in(heads[nodes.first + at]);
    holders += mates[at] != unmatched;
    is_lower[at] = static_cast<Node>(mates[at] != unmatched) & static_cast<Node>(mates[at] > self);
  }
  std::array<Node, batch + lead> lower_ends;
  std::size_t count = 0;
#pragma GCC unroll 4
  for (Node at = 0; at < size; ++at) {
    lower_ends[count] = nodes.first + at;
    count += is_lower[at];
  }
  if (count != 0) std::fill_n(lower_ends.begin() + count, lead, lower_ends[0]);

  std::size_t pairs = 0;
  std::array<double, batch> values;
  for (std::size_t at = 0; at < count; ++at) {
    __builtin_prefetch(heads + node_in(heads[lower_ends[at + lead]]));
    const Node node = lower_ends[at];
    const std::uint64_t head = heads[node];
    pairs += node_in(heads[node_in(head)]) == node;
    values[at] = value_of(head, rests + node);
  }
  tally.weight.add(std::span<const double>(values.data(), count));
  tally.pairs += pairs;
  tally.holders += holders;
  std::copy_n(mates.begin(), size, rests + nodes.first);
}

}  // namespace

Tally harvest(const MailboxArrays& arrays, const Scale& scale, Range nodes, runtime::Team& team) {
  struct alignas(runtime::cache_line) LaneTally : Tally {};
  std::vector<LaneTally> tallies(static_cast<std::size_t>(team.size()));
  team.for_blocks(nodes.size(), 16 * batch, [&](std::size_t begin, std::size_t end, int lane) {
    for (; begin < end; begin += batch) {
      const Range part{static_cast<Node>(nodes.first + begin),
                       static_cast<Node>(nodes.first + std::min(end, begin + batch))};
      Tally& tally = tallies[static_cast<std::size_t>(lane)];
      // With exact keys the rests may never have been written.
      const auto score = [exact = scale.keys_are_exact()](std::uint64_t head, const std::uint32_t* rest) {
        return score_in(head, exact ? 0 : *rest);
      };
      if (scale.scores_are_values()) {
        harvest_batch(arrays, part, tally, [=](auto... held) { return std::bit_cast<double>(score(held...)); });
      } else {
        harvest_batch(arrays, part, tally, [=](auto... held) { return scale.value_of(score(held...)); });
      }
    }
  });
  Tally total;
  for (const Tally& tally : tallies) total.add(tally);
  return total;
}

}  // namespace pairup::engines::mailbox
