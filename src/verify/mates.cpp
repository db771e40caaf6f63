// Checks a matching in two passes, without computing one. The first pass checks the pairs, and the second the other
// edges. The edge order is strict, so a matching is the greedy one exactly if every edge outside it touches a pair that
// goes before it.
#include "verify/mates.hpp"

#include <algorithm>
#include <optional>
#include <pairup/match.hpp>

#include "graph/csr.hpp"
#include "graph/edge_order.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"
#include "graph/precedence.hpp"
#include "verify/tally.hpp"
#include "wording/errors.hpp"

namespace pairup::detail::verify {
namespace {

using graph::Arc;
using graph::Rank;
using wording::text;

constexpr std::size_t nodes_per_block = 2048;

/// The least of these is the one to report: the worst kind, at the lowest node.
struct Flaw {
  enum class Kind { invalid, not_maximal, not_greedy, none };

  Kind kind = Kind::none;
  Node node = 0, neighbour = 0;

  auto operator<=>(const Flaw&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

struct MatesTally {
  Flaw flaw;
  graph::ExactSum weight;
  std::size_t pairs = 0;

  void note(const Flaw& found) { flaw = std::min(flaw, found); }

  void merge(const MatesTally& other) {
    note(other.flaw);
    weight.add(other.weight);
    pairs += other.pairs;
  }
};

class MatesCheck {
 public:
  MatesCheck(const GraphView& graph, std::span<const Node> mates, graph::Goal goal, std::uint64_t seed,
             runtime::Team& team)
      : graph_(graph),
        mates_(mates),
        goal_(goal),
        team_(team),
        table_(seed, graph.node_count(), team),
        ranks_(graph.node_count()) {}

  MatesTally check_pairs() {
    if (mates_.size() != graph_.node_count()) return {{Flaw::Kind::invalid}, {}};
    return tally_nodes([this](const auto& csr, Node node, MatesTally& tally) { check_pair(csr, node, tally); });
  }

  /// Only after check_pairs() has found no flaw.
  Flaw check_other_edges() {
    return tally_nodes([this](const auto& csr, Node node, MatesTally& tally) { check_row(csr, node, tally); }).flaw;
  }

  [[nodiscard]] wording::Text describe(const Flaw& flaw) const {
    if (flaw.kind == Flaw::Kind::none) return {};
    const wording::NodeId one{flaw.node}, other{flaw.neighbour};
    if (flaw.kind == Flaw::Kind::not_maximal) {
      return text("nodes {} and {} are both free, though an edge joins them", one, other);
    }
    if (flaw.kind == Flaw::Kind::not_greedy) {
      return text("the edge between nodes {} and {} goes before each pair that it touches", one, other);
    }
    if (mates_.size() != graph_.node_count()) {
      return text("there are {} mates for {} nodes", mates_.size(), graph_.node_count());
    }
    if (flaw.neighbour >= graph_.node_count()) {
      return text("the mate of node {} is {}, which is not a node", one, flaw.neighbour);
    }
    if (flaw.node == flaw.neighbour) return text("node {} is paired with itself", one);
    if (mates_[flaw.neighbour] != flaw.node) {
      return text("the mate of node {} is {}, but the mate of {} is not {}", one, other, other, one);
    }
    return text("nodes {} and {} are paired, but no edge that may be paired joins them", one, other);
  }

 private:
  template <class Check>
  MatesTally tally_nodes(Check check) {
    const auto read_block = [&](Node first, Node last, MatesTally& tally) {
      graph::visit(graph_, [&](const auto& csr) {
        for (Node node = first; node < last; ++node) check(csr, node, tally);
      });
    };
    return tally_blocks<MatesTally>(team_, graph_.node_count(), nodes_per_block, read_block);
  }

  /// Where several edges join a pair, it counts for the first of them in the order.
  template <class Csr>
  void check_pair(const Csr& csr, Node node, MatesTally& tally) {
    const Node mate = mates_[node];
    if (mate == unmatched) return;
    std::optional<typename Csr::Weight> best;
    for (Arc arc = csr.offsets[node], end = csr.offsets[node + 1]; arc < end; ++arc) {
      if (csr.targets[arc] != mate || !graph::may_pair(csr.weights[arc], goal_)) continue;
      if (!best || graph::rank_of(csr.weights[arc], goal_) > graph::rank_of(*best, goal_)) best = csr.weights[arc];
    }
    // A mate to which an arc leads is in range.
    if (!best || mate == node || mates_[mate] != node) {
      tally.note({Flaw::Kind::invalid, node, mate});
      return;
    }
    ranks_[node] = graph::rank_of(*best, goal_);
    if (node > mate) return;
    tally.weight.add_weight(*best, goal_.order);
    ++tally.pairs;
  }

  template <class Csr>
  void check_row(const Csr& csr, Node node, MatesTally& tally) const {
    for (Arc arc = csr.offsets[node], end = csr.offsets[node + 1]; arc < end; ++arc) {
      const auto neighbour = static_cast<Node>(csr.targets[arc]);
      if (neighbour <= node || neighbour == mates_[node] || !graph::may_pair(csr.weights[arc], goal_)) continue;
      const auto edge = edge_between(node, neighbour, graph::rank_of(csr.weights[arc], goal_));
      if (pair_goes_before(node, edge) || pair_goes_before(neighbour, edge)) continue;
      const bool both_free = mates_[node] == unmatched && mates_[neighbour] == unmatched;
      tally.note({both_free ? Flaw::Kind::not_maximal : Flaw::Kind::not_greedy, node, neighbour});
    }
  }

  [[nodiscard]] graph::RankedEdge edge_between(Node one, Node other, Rank rank) const {
    const graph::Precedence precedence = table_;
    return graph::RankedEdge::between(precedence.position_of(one), precedence.position_of(other), rank);
  }

  [[nodiscard]] bool pair_goes_before(Node node, const graph::RankedEdge& edge) const {
    return mates_[node] != unmatched && goes_before(edge_between(node, mates_[node], ranks_[node]), edge);
  }

  const GraphView& graph_;
  std::span<const Node> mates_;
  graph::Goal goal_;
  runtime::Team& team_;
  graph::PrecedenceTable table_;
  runtime::Buffer<Rank> ranks_;  // of each paired node's edge
};

}  // namespace

Matching checked_copy(const GraphView& graph, std::span<const Node> mates, Order order, int threads) {
  runtime::Team team(runtime::threads_for(graph.arc_count() + graph.node_count(), threads));
  graph::check_bounds(graph, team);
  MatesCheck check(graph, mates, graph::Goal(order), 0, team);
  const MatesTally pairs = check.check_pairs();
  if (pairs.flaw.kind != Flaw::Kind::none) {
    throw wording::error(Error::Kind::bad_input, "not a matching: {}", check.describe(pairs.flaw));
  }
  runtime::Buffer<Node> copy(mates.size());
  std::ranges::copy(mates, copy.begin());
  return Access::matching(std::move(copy), pairs.pairs, pairs.weight.rounded(), {});
}

PairsReport report_on_mates(const GraphView& graph, std::span<const Node> mates, graph::Goal goal, std::uint64_t seed,
                            runtime::Team& team) {
  MatesCheck check(graph, mates, goal, seed, team);
  const MatesTally pairs = check.check_pairs();
  if (pairs.flaw.kind != Flaw::Kind::none) return {.fault = check.describe(pairs.flaw)};
  const Flaw flaw = check.check_other_edges();
  return {.valid = true,
          .maximal = flaw.kind != Flaw::Kind::not_maximal,
          .greedy = flaw.kind == Flaw::Kind::none,
          .weight = pairs.weight.rounded(),
          .fault = check.describe(flaw)};
}

}  // namespace pairup::detail::verify

namespace pairup {

Matching Matching::from_mates(const GraphView& graph, std::span<const Node> mates, Order order) {
  return detail::verify::checked_copy(graph, mates, order, 0);
}

}  // namespace pairup
