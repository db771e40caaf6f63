#include "b_match/greedy/harvest.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "b_match/greedy/sifter.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"
#include "graph/fingerprint.hpp"
#include "runtime/concatenate.hpp"

namespace pairup::b_matching {
namespace {

/// One lane's partners for a block of nodes: the edges that reach the bars at both ends.
class alignas(runtime::cache_line) Lane {
 public:
  Lane(const Rows& rows, Words words, const Mailboxes& mailboxes, const graph::Room& room)
      : rows_(rows), words_(words), mailboxes_(mailboxes), room_(room), sifter_(rows) {}

  /// Writes where each node's partners end in the block's list, by node, and returns its length.
  std::size_t list(Node begin, Node end, std::uint64_t* ends, std::vector<Node>& partners) {
    std::size_t size = 0;
    for (Node node = begin; node < end; ++node) {
      const Word bar = mailboxes_.bar<runtime::Unobserved>(node);
      ends[node] = 0;
      sifter_.add(node, words_.floor_in(bar), {bar, node, rows_.precedence.place_of(node)});
      if (!sifter_.full() && node + 1 != end) continue;
      const std::span<const Node> others = sift(ends, partners, size);
      tally(others);
      size += others.size();
    }
    std::uint64_t first = 0;
    for (Node node = begin; node < end; first = ends[node++]) {
      ends[node] = std::max(ends[node], first);
      overfull |= ends[node] - first > room_[node];
      if (unsorted_) std::sort(partners.data() + first, partners.data() + ends[node]);
    }
    return overfull ? 0 : size;
  }

  graph::ExactSum weight;
  graph::Fingerprint arcs;
  bool overfull = false;

 private:
  struct Row {
    Word bar;
    Node node, place;
  };

  /// Returns those that it puts after the first `size` partners, and fills `owners_` and `scores_` for them.
  [[gnu::noinline]] std::span<const Node> sift(std::uint64_t* ends, std::vector<Node>& partners, std::size_t size) {
    if (partners.size() <= size + sifter_.arcs()) partners.resize(2 * size + sifter_.arcs() + 1);
    if (owners_.size() <= sifter_.arcs())
      owners_.resize(sifter_.arcs() + 1), scores_.resize(owners_.size()), values_.resize(owners_.size());
    std::size_t count = 0;
    sifter_.run([&count, ends, words = words_, precedence = rows_.precedence, first = size,
                 bars = mailboxes_.bars<runtime::Unobserved>(), others = partners.data() + size,
                 owners = owners_.data(),
                 scores = scores_.data()](const Row& row, graph::Arc, Node other, Score score) {
      others[count] = other;
      owners[count] = row.node;
      scores[count] = score;
      const auto holds = [&](Node from, Word bar) { return words.reaches(score, from, bar) ? 1U : 0U; };
      count += holds(precedence.place_of(other), row.bar) & holds(row.place, bars(other));
      ends[row.node] = first + count;
    });
    return {partners.data() + size, count};
  }

  void tally(std::span<const Node> others) {
    graph::Fingerprint print = arcs;
    std::size_t pairs = 0;
    for (std::size_t at = 0; at < others.size(); ++at) {
      print.add_arc(owners_[at], others[at], 0);
      scores_[pairs] = scores_[at];
      pairs += owners_[at] < others[at] ? 1 : 0;
    }
    arcs = print;
    unsigned falls = 0;
    for (std::size_t at = 1; at < others.size(); ++at)
      falls |= (owners_[at] == owners_[at - 1] ? 1U : 0U) & (others[at] < others[at - 1] ? 1U : 0U);
    unsorted_ |= falls != 0;
    const engines::mailbox::Scale scale = rows_.scale;
    for (std::size_t at = 0; at < pairs; ++at) values_[at] = scale.value_of(scores_[at]);
    weight.add(std::span(values_).first(pairs));
  }

  const Rows& rows_;
  const Words words_;
  const Mailboxes& mailboxes_;
  const graph::Room& room_;
  Sifter<Row> sifter_;
  std::vector<Node> owners_;
  std::vector<Score> scores_;
  std::vector<double> values_;
  bool unsorted_ = false;
};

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
  std::vector<Lane> lanes(static_cast<std::size_t>(team.size()), Lane(rows, words, mailboxes, room));
  found.offsets[0] = 0;
  runtime::concatenate<std::vector<Node>>(
      team, nodes, block,
      [&](Node begin, Node end, int lane, std::vector<Node>& partners) {
        return lanes[lane].list(begin, end, found.offsets.data() + 1, partners);
      },
      [&](Node begin, Node end, const std::vector<Node>& partners, runtime::Extent to) {
        for (Node node = begin; node < end; ++node) found.offsets[node + std::size_t{1}] += to.start;
        std::copy_n(partners.data(), to.size, found.nodes.data() + to.start);
      });

  graph::ExactSum weight;
  graph::Fingerprint arcs;
  for (const Lane& lane : lanes) weight.add(lane.weight), arcs.add(lane.arcs);
  if (!arcs.symmetric() || std::ranges::any_of(lanes, &Lane::overfull)) graph::throw_fault(rows.graph);
  return detail::Access::b_matching(std::move(found), weight.rounded(), {team.size()});
}

}  // namespace pairup::b_matching
