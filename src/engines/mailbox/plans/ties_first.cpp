#include "engines/mailbox/plans/ties_first.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "engines/mailbox/kernels/marks.hpp"
#include "runtime/radix_sort.hpp"
#include "runtime/turns.hpp"

namespace pairup::engines::mailbox {
namespace {

constexpr std::size_t huge_page_of_mates = std::size_t{1} << 19;

constexpr std::size_t pairs_in_block = std::size_t{1} << 15;

struct TooManyHeavier {};

struct Pair {
  Node low, high;
};

/// What a lane takes out of its turn.
struct alignas(runtime::cache_line) Choices {
  runtime::Buffer<Pair> room;
  std::span<const Pair> pairs;
  std::vector<std::uint64_t> free;   // a bit for each node of the block
  const Rows* read_ahead = nullptr;  // set if the next block is this lane's too, to keep the memory busy meanwhile
};

/// Heaviest first, and stable. Only the bits in which the scores differ count, so small whole weights take one pass.
void sort_by_score(runtime::Buffer<Request>& edges, std::uint64_t differing) {
  constexpr int digit_bits = 10;
  runtime::Buffer<Request> spare(differing == 0 ? 0 : edges.size());
  while (differing != 0) {
    const int shift = std::countr_zero(differing);
    runtime::sort_by_digit<digit_bits>(edges.span(), spare.data(), [shift](Request edge) {
      return (static_cast<std::uint64_t>(~edge.score()) ^ sign_bit) >> shift;
    });
    std::swap(edges, spare);
    differing &= ~(((std::uint64_t{1} << digit_bits) - 1) << shift);
  }
}

runtime::Buffer<Request> in_order(std::span<const std::vector<Request>> lists, runtime::Team& team) {
  std::vector<std::size_t> starts{0};
  Score any = 0;
  for (const std::vector<Request>& list : lists) {
    starts.push_back(starts.back() + list.size());
    if (!list.empty()) any = list[0].score();
  }
  runtime::Buffer<Request> edges(starts.back());
  std::vector<std::uint64_t> differing(lists.size());
  const std::size_t block = lists.size() * pairs_in_block / (edges.size() + 1) + 1;
  team.for_blocks(lists.size(), block, [&](std::size_t begin, std::size_t end, int) {
    std::uint64_t bits = 0;
    Request* next = edges.data() + starts[begin];
    for (const std::vector<Request>& list : lists.subspan(begin, end - begin)) {
      for (const Request edge : list) bits |= static_cast<std::uint64_t>((*next++ = edge).score() ^ any);
    }
    differing[begin] = bits;
  });
  sort_by_score(edges, std::reduce(differing.begin(), differing.end(), std::uint64_t{0}, std::bit_or{}));
  return edges;
}

/// `taken` has a bit for each node that is paired. Moves the edges that become pairs to the front, and returns them.
std::span<Request> pair_heavier(std::span<Request> edges, std::uint64_t* taken) {
  std::size_t count = 0;
  for (const Request edge : edges) {
    const Node low = edge.asker(), high = edge.target();
    const std::uint64_t free = ~(taken[low / 64] >> low % 64 | taken[high / 64] >> high % 64) & 1;
    taken[low / 64] |= free << low % 64;
    taken[high / 64] |= free << high % 64;
    edges[count] = edge;
    count += free;
  }
  return edges.first(count);
}

/// A lower neighbour that is free would have taken this node, so it looks only at the higher.
/// In a grid it is quicker to guess which node asks next than to wait for the one before to take its mate.
template <bool sorted, bool any_lighter, bool in_grid, class Offset, class Target>
[[gnu::noinline]] void choose(const Offset* offsets, const Target* targets, const Marks& marks, std::uint64_t* taken,
                              Choices& choices) {
  const Range nodes = marks.nodes();
  const Rows* const read_ahead = choices.read_ahead;
  graph::Arc upcoming = offsets[nodes.last];
  const Marks::Tied tied(marks);
  Pair* next = choices.room.data();
  choices.free.clear();
  for (std::size_t word = nodes.first / 64; word * 64 < nodes.last; ++word) {
    std::uint64_t askers = marks.may_ask(word) & ~taken[word];
    for (; (in_grid ? askers : askers &= ~taken[word]) != 0; askers &= askers - 1) {
      if (in_grid && (taken[word] & askers & (0 - askers)) != 0) continue;
      const auto node = static_cast<Node>(word * 64 + static_cast<unsigned>(std::countr_zero(askers)));
      if (in_grid && read_ahead != nullptr) {
        runtime::prefetch(reinterpret_cast<std::uintptr_t>(offsets + node) + nodes.size() * sizeof(Offset));
        for (int line = 0; line < 3; ++line, upcoming += 8) read_ahead->prefetch(upcoming);
      }
      Node mate = unmatched;
      const auto consider = [&](graph::Arc arc) {
        const auto target = static_cast<Node>(targets[arc]);
        if (((taken[target / 64] >> target % 64 & 1) != 0) | (target <= node) | (!sorted && target >= mate))
          return false;
        mate = target;
        return sorted;
      };
      if constexpr (any_lighter) tied.each(offsets[node], offsets[node + 1], consider);
      // A heavier edge has an end that is taken, so it needs no telling apart.
      for (graph::Arc arc = offsets[node], end = offsets[node + 1]; !any_lighter && arc < end && !consider(arc);) ++arc;
      if (mate == unmatched) continue;
      *next++ = {node, mate};
      taken[word] |= askers & (0 - askers);
      taken[mate / 64] |= std::uint64_t{1} << mate % 64;
    }
    choices.free.push_back(bits_within(nodes, word) & ~taken[word]);
  }
  choices.pairs = {choices.room.data(), next};
}

/// Each node is paired or left free in just one block, so the lanes write different mates.
void write_mates(const Choices& choices, Range nodes, Node* mates) {
  for (const Pair pair : choices.pairs) mates[mates[pair.low] = pair.high] = pair.low;
  Node* first = mates + nodes.first / 64 * std::size_t{64};
  for (std::size_t word = 0; word < choices.free.size(); ++word) {
    for (std::uint64_t free = choices.free[word]; free != 0; free &= free - 1)
      first[64 * word + static_cast<unsigned>(std::countr_zero(free))] = unmatched;
  }
}

class TiePairing {
 public:
  TiePairing(const Rows& rows, Tie tie, std::span<Node> mates, runtime::Team& team, const Tuning& tuning)
      : rows_(rows),
        tie_(tie),
        mates_(mates),
        team_(team),
        taken_(mates.size() / 64 + 1),
        lanes_(static_cast<std::size_t>(team.size())),
        block_(std::max<std::size_t>(
            1, std::size_t{2} * tuning.block * mates.size() / (rows.graph.arc_count() + 2 * mates.size() + 1))) {}

  /// An edge in the last row may go first, so this takes a pass of its own, whose marks are kept.
  void settle_heavier(Ties& ties) {
    kept_.resize((mates_.size() + block_ - 1) / block_);
    std::vector<std::vector<Request>> found(kept_.size());
    team_.for_blocks(mates_.size(), block_, [&](Node first, Node last, int) {
      Marks& marks = kept_[first / block_];
      marks.find(rows_, {first, last}, tie_.score);
      std::vector<Request> edges = marks.heavier_edges(rows_);
      // A bound on the memory, and on the serial work.
      if (edges.size() > last - first + (rows_.offsets[last] - rows_.offsets[first]) / 4) throw TooManyHeavier();
      if (!marks.sorted()) std::ranges::sort(edges, goes_before);
      found[first / block_] = std::move(edges);
    });
    ties.room = in_order(found, team_);
    ties.heavier = pair_heavier(ties.room.span(), taken_.data());
    team_.for_blocks(ties.heavier.size(), pairs_in_block, [&](std::size_t begin, std::size_t end, int) {
      for (const Request pair : ties.heavier.subspan(begin, end - begin))
        mates_[mates_[pair.asker()] = pair.target()] = pair.asker();
    });
  }

  void settle_tied(Ties& ties) {
    const auto taken_by_heavier = team_.size() > 1 && !kept_.empty() ? taken_ : std::vector<std::uint64_t>();
    const auto before = [&](Node first, Node last, int index) {
      Lane& lane = lanes_[static_cast<std::size_t>(index)];
      if (lane.room.size() == 0) lane.room = runtime::Buffer<Pair>(block_);
      // This shortens the turn, and brings the rows into the cache for it.
      if (!taken_by_heavier.empty()) kept_[first / block_].rule_out(rows_, taken_by_heavier);
      if (!kept_.empty()) return;
      if (team_.size() == 1) lane.read_ahead = &rows_;
      lane.marks.find(rows_, {first, last}, tie_.score);
      const bool has_heavier = !lane.marks.heavier_edges(rows_).empty();
      if (has_heavier) throw TooManyHeavier();
    };
    const auto during = [&](Node first, Node, int index) {
      Lane& lane = lanes_[static_cast<std::size_t>(index)];
      const Marks& marks = kept_.empty() ? lane.marks : kept_[first / block_];
      graph::visit_rows(rows_.graph, [&]<class Offset, class Target>(const Offset* offsets, const Target* targets) {
        constexpr std::array ways{
            choose<false, false, false, Offset, Target>, choose<false, true, false, Offset, Target>,
            choose<true, false, false, Offset, Target>,  choose<true, true, false, Offset, Target>,
            choose<true, false, true, Offset, Target>,   choose<true, true, true, Offset, Target>};
        ways[2 * marks.sorted() * (1 + tie_.in_grid) + marks.any_lighter()](offsets, targets, marks, taken_.data(),
                                                                            lane);
      });
      lane.any_lighter |= marks.any_lighter();
      lane.pair_count += lane.pairs.size();
    };
    const auto after = [&](Node first, Node last, int lane) {
      write_mates(lanes_[static_cast<std::size_t>(lane)], {first, last}, mates_.data());
    };
    runtime::take_turns(team_, mates_.size(), block_, before, during, after);
    for (const Lane& lane : lanes_) ties.pairs += lane.pair_count;
    ties.are_all =
        std::ranges::none_of(lanes_, &Lane::any_lighter) || 2 * (ties.pairs + ties.heavier.size()) + 1 >= mates_.size();
  }

 private:
  struct Lane : Choices {
    Marks marks;
    std::size_t pair_count = 0;
    bool any_lighter = false;
  };

  const Rows& rows_;
  const Tie tie_;
  const std::span<Node> mates_;
  runtime::Team& team_;
  std::vector<std::uint64_t> taken_;
  std::vector<Lane> lanes_;
  std::vector<Marks> kept_;
  const std::size_t block_;  // in nodes
};

}  // namespace

std::optional<Ties> pair_ties(const Rows& rows, Tie tie, std::span<Node> mates, runtime::Team& team,
                              const Tuning& tuning) try {
  TiePairing pairing(rows, tie, mates, team, tuning);
  Ties ties{tie.score};
  if (tie.has_heavier) pairing.settle_heavier(ties);
  pairing.settle_tied(ties);
  return ties;
} catch (const TooManyHeavier&) {
  // A sample may well miss a few heavier edges.
  return tie.has_heavier ? std::nullopt : pair_ties(rows, {tie.score, true, tie.in_grid}, mates, team, tuning);
}

void run_after_ties(Crew& crew, const Ties& ties, std::span<const Node> mates) {
  const MailboxArrays arrays = crew.arrays;
  const Request tied = Request::of(unmatched, 0, ties.score);
  std::vector<std::vector<Node>> free(mates.size() / huge_page_of_mates + 1);
  crew.team.for_blocks(mates.size(), huge_page_of_mates, [&, arrays, tied](Node first, Node last, int) {
    std::vector<Node> found;
    for (Node node = first; node < last; ++node) {
      arrays.heads[node] = std::uint64_t{tied.key() & (0U - (mates[node] != unmatched))} << 32 | ~mates[node];
      if (mates[node] == unmatched) found.push_back(node);
    }
    if (arrays.remainders != nullptr) std::fill(arrays.remainders + first, arrays.remainders + last, tied.remainder());
    free[first / huge_page_of_mates] = std::move(found);
  });
  for (const Request pair : ties.heavier) {
    for (const Request request : {pair, Request::of(pair.target(), pair.asker(), pair.score())}) {
      arrays.heads[request.target()] = request.head;
      if (arrays.remainders != nullptr) arrays.remainders[request.asker()] = request.remainder();
    }
  }
  std::vector<Node> all;
  for (const std::vector<Node>& some : free) all.insert(all.end(), some.begin(), some.end());
  crew.settle(all);
}

}  // namespace pairup::engines::mailbox
