#include "engines/mailbox/harvest.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace pairup::engines::mailbox {
namespace {

constexpr Node batch = 512;

void harvest_batch(const MailboxArrays& arrays, const Scale scale, Range nodes, Tally& tally) {
  const std::uint64_t* const heads = arrays.heads;
  std::uint32_t* const rests = arrays.rests;
  std::array<Node, batch> lower_ends;
  std::size_t count = 0;
  for (Node node = nodes.first; node < nodes.last; ++node) {
    lower_ends[count] = node;
    count += static_cast<Node>(heads[node]) - 1 < ~node - 1;  // holds a request, and from a higher node
  }

  constexpr std::size_t lead = 24;
  std::size_t pairs = 0;
  for (std::size_t at = 0; at < count; ++at) {
    __builtin_prefetch(heads + node_in(heads[lower_ends[std::min(at + lead, count - 1)]]));
    const Node node = lower_ends[at];
    if (node_in(heads[node_in(heads[node])]) != node) continue;
    ++pairs;
    tally.weight.add(scale.value_of(score_in(heads[node], rests[node])));
  }
  tally.pairs += pairs;

  Node holders = 0;
  for (std::size_t node = nodes.first; node < nodes.last; ++node) {
    const Node mate = node_in(heads[node]);
    rests[node] = mate;
    holders += mate != unmatched;
  }
  tally.holders += holders;
}

}  // namespace

Tally harvest(const MailboxArrays& arrays, const Scale& scale, Range nodes, runtime::Team& team) {
  struct alignas(runtime::cache_line) LaneTally : Tally {};
  std::vector<LaneTally> tallies(static_cast<std::size_t>(team.size()));
  team.for_blocks(nodes.size(), 64 * batch, [&](std::size_t begin, std::size_t end, int lane) {
    for (; begin < end; begin += batch) {
      const Range part{static_cast<Node>(nodes.first + begin),
                       static_cast<Node>(nodes.first + std::min(end, begin + batch))};
      harvest_batch(arrays, scale, part, tallies[static_cast<std::size_t>(lane)]);
    }
  });
  Tally total;
  for (const Tally& tally : tallies) total.add(tally);
  return total;
}

}  // namespace pairup::engines::mailbox
