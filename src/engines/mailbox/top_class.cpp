#include "engines/mailbox/top_class.hpp"

#include <algorithm>
#include <bit>

#include "engines/mailbox/lookahead.hpp"
#include "engines/mailbox/marks.hpp"
#include "engines/mailbox/turns.hpp"

namespace pairup::engines::mailbox {
namespace {

struct Outdone {};

struct Choice {
  Node node, mate;
};

struct alignas(runtime::cache_line) Block {
  Marks marks;
  std::vector<Choice> room;
  std::span<const Choice> choices;
};

void prepare(const Rows& rows, Range nodes, Score score, Block& block) {
  block.marks.find(rows, nodes, score);
  block.room.resize(nodes.size());
  if (!block.marks.any_higher()) return;
  block.marks.read(rows, [&](const auto reader) {
    for (Node node = nodes.first; node < nodes.last; ++node) {
      if (reader.outdone(node, rows.offsets[node], rows.offsets[node + std::size_t{1}])) throw Outdone{};
    }
  });
}

/// `taken` has a bit for each node that is paired or has had its turn, and so for all below the block.
template <class Reader>
[[gnu::noinline]] void choose(const Rows& rows, const Reader reader, bool stream, std::uint64_t* taken, Block& block,
                              std::vector<Node>& left) {
  const Range nodes = block.marks.nodes();
  const graph::Offsets offsets = rows.offsets;
  const bool all_equal = block.marks.all_equal();
  Lookahead ahead(rows, nodes, stream, nodes.size() / 2 + 1);
  Choice* next = block.room.data();
  for (std::size_t word = nodes.first / 64; word * 64 < nodes.last; ++word) {
    while (~taken[word] != 0) {
      const std::size_t node = word * 64 + static_cast<unsigned>(std::countr_one(taken[word]));
      if (node >= nodes.last) break;
      taken[word] |= taken[word] + 1;
      ahead.step();

      const auto above = static_cast<Node>(node + 1);
      Node nearest = unmatched - above;  // as a distance, by which a lower node is further than any higher
      const auto consider = [&](Node target) {
        if (target - above < nearest && (taken[target / 64] >> (target % 64) & 1) == 0) nearest = target - above;
      };
      const bool all_top = all_equal ? reader.each(offsets[node], offsets[node + 1], consider)
                                     : reader.each_equal(offsets[node], offsets[node + 1], consider);
      const Node mate = above + nearest;
      *next++ = {static_cast<Node>(node), mate};
      if (mate != unmatched) {
        taken[mate / 64] |= std::uint64_t{1} << (mate % 64);
      } else if (!all_top) {
        left.push_back(static_cast<Node>(node));
      }
    }
  }
  block.choices = {block.room.data(), next};
}

/// Each node is in one choice of one block, so the lanes write different mates.
std::size_t deliver(std::span<const Choice> choices, std::span<Node> mates) {
  std::size_t pairs = 0;
  for (const Choice choice : choices) {
    mates[choice.mate == unmatched ? choice.node : choice.mate] = choice.node;
    mates[choice.node] = choice.mate;
    pairs += choice.mate != unmatched;
  }
  return pairs;
}

}  // namespace

std::optional<TopClass> pair_top_class(const Rows& rows, Score score, std::span<Node> mates, runtime::Team& team,
                                       const Tuning& tuning) {
  struct Lane : Block {
    std::size_t pairs = 0;
  };
  std::vector<Lane> lanes(static_cast<std::size_t>(team.size()));
  std::vector<std::uint64_t> taken(mates.size() / 64 + 1);
  TopClass result;
  const auto before = [&](int lane, Range nodes) { prepare(rows, nodes, score, lanes[lane]); };
  const auto during = [&](int lane) {
    lanes[lane].marks.read(rows, [&](const auto reader) {
      choose(rows, reader, team.size() == 1, taken.data(), lanes[lane], result.left);
    });
  };
  const auto after = [&](int lane) { lanes[lane].pairs += deliver(lanes[lane].choices, mates); };
  const Range all{0, rows.graph.node_count()};
  try {
    team.observed() ? take_turns<runtime::Observed>(team, all, tuning, before, during, after)
                    : take_turns<runtime::Unobserved>(team, all, tuning, before, during, after);
  } catch (const Outdone&) {
    return std::nullopt;
  }
  for (const Lane& lane : lanes) result.pairs += lane.pairs;
  return result;
}

}  // namespace pairup::engines::mailbox
