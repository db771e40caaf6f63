// Checks a matching in two passes, without computing one. The edge order is strict, so a matching is the greedy one
// exactly if every edge outside it touches a pair that goes before it.
#include "verify/verifier.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <pairup/error.hpp>
#include <vector>

#include "graph/csr.hpp"
#include "graph/edge_order.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"
#include "graph/goal.hpp"
#include "graph/precedence.hpp"

namespace pairup::verifier {
namespace {

using graph::Arc;
using graph::Rank;

/// From the worst to the mildest.
enum class Flaw { invalid, not_maximal, not_greedy, none };

/// The least of these is the one to report, whichever lane found it.
struct Finding {
  Flaw flaw = Flaw::none;
  Node node = 0, neighbour = 0;
  auto operator<=>(const Finding&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

struct alignas(runtime::cache_line) Tally {
  Finding finding;
  graph::ExactSum weight;
  std::size_t pairs = 0;

  void note(const Finding& found) { finding = std::min(finding, found); }
};

class Verifier {
 public:
  Verifier(const GraphView& graph, std::span<const Node> mates, graph::Goal goal, std::uint64_t seed,
           runtime::Team& team)
      : graph_(graph),
        mates_(mates),
        goal_(goal),
        team_(team),
        table_(seed, graph.node_count(), team),
        ranks_(graph.node_count()) {
    graph::check_bounds(graph, team_);
  }

  Tally check_pairs() {
    if (mates_.size() != graph_.node_count()) return {{Flaw::invalid}, {}};
    return over_nodes([this](const auto& csr, Node node, Tally& tally) { check_pair(csr, node, tally); });
  }

  /// Only after check_pairs() has found nothing.
  Finding check_other_edges() {
    return over_nodes([this](const auto& csr, Node node, Tally& tally) { check_row(csr, node, tally); }).finding;
  }

  [[nodiscard]] std::string describe(const Finding& found, const NodeNamer& name) const {
    if (found.flaw == Flaw::none) return {};
    if (mates_.size() != graph_.node_count()) {
      return fmt::format("there are {} mates for {} nodes", mates_.size(), graph_.node_count());
    }
    const std::string one = name(found.node);
    if (found.neighbour >= graph_.node_count()) {
      return fmt::format("the mate of node {} is {}, which is not a node", one, found.neighbour);
    }
    const std::string other = name(found.neighbour);
    if (found.flaw == Flaw::not_maximal) {
      return fmt::format("nodes {} and {} are both free, though an edge joins them", one, other);
    }
    if (found.flaw == Flaw::not_greedy) {
      return fmt::format("the edge between nodes {} and {} goes before each pair that it touches", one, other);
    }
    if (found.node == found.neighbour) return fmt::format("node {} is paired with itself", one);
    if (mates_[found.neighbour] != found.node) {
      return fmt::format("the mate of node {0} is {1}, but the mate of {1} is not {0}", one, other);
    }
    return fmt::format("nodes {} and {} are paired, but no edge that may be paired joins them", one, other);
  }

 private:
  template <class Check>
  Tally over_nodes(Check check) {
    constexpr std::size_t block = 2048;
    std::vector<Tally> tallies(static_cast<std::size_t>(team_.size()));
    team_.for_blocks(graph_.node_count(), block, [&](std::size_t first, std::size_t last, int lane) {
      Tally& tally = tallies[static_cast<std::size_t>(lane)];
      graph::visit(graph_, [&](const auto& csr) {
        for (std::size_t node = first; node < last; ++node) check(csr, static_cast<Node>(node), tally);
      });
    });
    Tally total;
    for (const Tally& tally : tallies) {
      total.note(tally.finding);
      total.weight.add(tally.weight);
      total.pairs += tally.pairs;
    }
    return total;
  }

  template <class Csr>
  void check_pair(const Csr& csr, Node node, Tally& tally) {
    const Node mate = mates_[node];
    if (mate == unmatched) return;
    std::optional<typename Csr::Weight> best;
    for (Arc arc = csr.offsets[node], end = csr.offsets[node + 1]; arc < end; ++arc) {
      if (csr.targets[arc] != mate || !graph::may_pair(csr.weights[arc], goal_)) continue;
      if (!best || graph::rank_of(csr.weights[arc], goal_) > graph::rank_of(*best, goal_)) best = csr.weights[arc];
    }
    if (!best || mate == node || mates_[mate] != node) return tally.note({Flaw::invalid, node, mate});
    ranks_[node] = graph::rank_of(*best, goal_);
    if (node > mate) return;
    tally.weight.add(graph::value_of(*best, goal_.order));
    ++tally.pairs;
  }

  template <class Csr>
  void check_row(const Csr& csr, Node node, Tally& tally) const {
    for (Arc arc = csr.offsets[node], end = csr.offsets[node + 1]; arc < end; ++arc) {
      const auto neighbour = static_cast<Node>(csr.targets[arc]);
      if (neighbour <= node || neighbour == mates_[node] || !graph::may_pair(csr.weights[arc], goal_)) continue;
      const auto edge = edge_between(node, neighbour, graph::rank_of(csr.weights[arc], goal_));
      if (pair_goes_before(node, edge) || pair_goes_before(neighbour, edge)) continue;
      const bool both_free = mates_[node] == unmatched && mates_[neighbour] == unmatched;
      tally.note({both_free ? Flaw::not_maximal : Flaw::not_greedy, node, neighbour});
    }
  }

  [[nodiscard]] graph::RankedEdge edge_between(Node one, Node other, Rank rank) const {
    const graph::Precedence precedence = table_;
    return graph::RankedEdge::between(precedence.place_of(one), precedence.place_of(other), rank);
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

runtime::Team team_for(const GraphView& graph) {
  return runtime::Team(runtime::threads_for(graph.arc_count() + graph.node_count(), 0));
}

}  // namespace

std::string by_number(Node node) { return std::to_string(node); }

Report examine(const GraphView& graph, std::span<const Node> mates, graph::Goal goal, std::uint64_t seed,
               runtime::Team& team, const NodeNamer& name) {
  Verifier verifier(graph, mates, goal, seed, team);
  const Tally pairs = verifier.check_pairs();
  if (pairs.finding.flaw != Flaw::none) return {.fault = verifier.describe(pairs.finding, name)};
  const Finding found = verifier.check_other_edges();
  return {.valid = true,
          .maximal = found.flaw != Flaw::not_maximal,
          .greedy = found.flaw == Flaw::none,
          .weight = pairs.weight.rounded(),
          .fault = verifier.describe(found, name)};
}

}  // namespace pairup::verifier

namespace pairup {

Report verify(const GraphView& graph, std::span<const Node> mates, Order order) {
  runtime::Team team = verifier::team_for(graph);
  return verifier::examine(graph, mates, graph::Goal(order), 0, team, verifier::by_number);
}

Matching Matching::from_mates(const GraphView& graph, std::span<const Node> mates, Order order) {
  runtime::Team team = verifier::team_for(graph);
  verifier::Verifier checks(graph, mates, graph::Goal(order), 0, team);
  const verifier::Tally tally = checks.check_pairs();
  if (tally.finding.flaw != verifier::Flaw::none) {
    throw Error("not a matching: " + checks.describe(tally.finding, verifier::by_number));
  }
  runtime::Buffer<Node> copy(mates.size());
  std::ranges::copy(mates, copy.begin());
  return detail::Access::matching(std::move(copy), tally.pairs, tally.weight.rounded(), {});
}

}  // namespace pairup
