// Pairs with capacities are the greedy ones exactly if every other edge has an end that is full of earlier ones.
#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "graph/csr.hpp"
#include "graph/exact_sum.hpp"
#include "graph/faults.hpp"
#include "graph/partners.hpp"
#include "graph/precedence.hpp"
#include "graph/simple.hpp"
#include "verify/partners.hpp"

namespace pairup {
namespace verifier {
namespace {

using graph::RankedEdge;

class PartnerCheck {
 public:
  PartnerCheck(const GraphView& graph, const graph::Room& room, const detail::Partners& partners,
               const CheckOptions& options, runtime::Team& team, const NodeNamer& name)
      : graph_(graph),
        room_(room),
        partners_(partners),
        goal_(options.order, options.most_pairs),
        table_(options.seed, graph.node_count(), team),
        team_(team),
        name_(name),
        latest_(graph.node_count(), RankedEdge{UINT64_MAX, 0, 0}) {}

  Report report() {
    graph::ExactSum weight;
    for (Node node = 0; node < graph_.node_count(); ++node) {
      if (std::string fault = check_partners(node, weight); !fault.empty()) return {.fault = fault};
    }
    Report found{.valid = true, .maximal = true, .greedy = true, .weight = weight.rounded()};
    for (Node node = 0; node < graph_.node_count() && found.maximal; ++node) check_others(node, found);
    return found;
  }

 private:
  /// Calls body(other, edge, value, paired) on each edge that may be paired.
  template <class Body>
  void for_edges(Node node, Body body) const {
    team_.checkpoint();
    const graph::Precedence precedence = table_;
    const std::span<const Node> own = graph::partners_of(partners_, node);
    graph::visit(graph_, [&](const auto& csr) {
      for (graph::Arc arc = csr.offsets[node]; arc < csr.offsets[node + std::size_t{1}]; ++arc) {
        const auto other = static_cast<Node>(csr.targets[arc]);
        if (other == node || !graph::may_pair(csr.weights[arc], goal_)) continue;
        body(other,
             RankedEdge::between(precedence.place_of(node), precedence.place_of(other),
                                 graph::rank_of(csr.weights[arc], goal_)),
             graph::value_of(csr.weights[arc], goal_.order), std::ranges::binary_search(own, other));
      }
    });
  }

  std::string check_partners(Node node, graph::ExactSum& weight) {
    const std::span<const Node> own = graph::partners_of(partners_, node);
    if (std::ranges::binary_search(own, node)) return fmt::format("node {} is paired with itself", name_(node));
    if (const auto twice = std::ranges::adjacent_find(own); twice != own.end()) {
      return fmt::format("nodes {} and {} are paired twice", name_(node), name_(*twice));
    }
    if (own.size() > room_[node])
      return fmt::format("node {} has {} partners, but room for {}", name_(node), own.size(), room_[node]);
    auto next = own.begin();
    for_edges(node, [&](Node other, const RankedEdge& edge, double value, bool paired) {
      if (!paired || *next != other) return;
      ++next;
      if (goes_before(latest_[node], edge)) latest_[node] = edge;
      if (node < other) weight.add(value);
    });
    if (next == own.end()) return {};
    return fmt::format("nodes {} and {} are paired, but no edge that may be paired joins them", name_(node),
                       name_(*next));
  }

  void check_others(Node node, Report& found) const {
    const auto is_full = [&](Node end) { return graph::partners_of(partners_, end).size() == room_[end]; };
    for_edges(node, [&](Node other, const RankedEdge& edge, double, bool paired) {
      const auto shuts_out = [&](Node end) { return is_full(end) && goes_before(latest_[end], edge); };
      if (paired || !found.maximal || shuts_out(node) || shuts_out(other)) return;
      if (!is_full(node) && !is_full(other)) {
        found.maximal = false;
        found.fault =
            fmt::format("nodes {} and {} both have room, though an edge joins them", name_(node), name_(other));
      } else if (found.greedy) {
        found.fault = fmt::format("the edge between nodes {} and {} goes before a pair that keeps it out", name_(node),
                                  name_(other));
      }
      found.greedy = false;
    });
  }

  const GraphView& graph_;
  const graph::Room& room_;
  const detail::Partners& partners_;
  graph::Goal goal_;
  graph::PrecedenceTable table_;
  const runtime::Team& team_;
  const NodeNamer& name_;
  std::vector<RankedEdge> latest_;  // each node's last pair in the order
};

}  // namespace

Verdict b_check(const GraphView& graph, const Capacities& capacities, std::span<const Pair> pairs,
                const CheckOptions& options, const NodeNamer& name) {
  runtime::Team team(runtime::threads_for(graph.arc_count() + graph.node_count(), options.threads), options.stop);
  const graph::Goal goal(options.order, options.most_pairs);
  graph::check_bounds(graph, team);
  const graph::Room room(capacities, graph.node_count(), team);
  const Graph simple = graph::with_rising_rows(graph, goal, team);
  const auto stray =
      std::ranges::find_if(pairs, [&](const Pair& pair) { return std::ranges::max(pair) >= graph.node_count(); });
  const detail::Partners partners =
      graph::list_partners(graph.node_count(), stray == pairs.end() ? pairs : pairs.first(0));
  Verdict verdict{stray == pairs.end() ? PartnerCheck(simple, room, partners, options, team, name).report()
                                       : Report{.fault = fmt::format("{} is not a node", std::ranges::max(*stray))}};
  if (!options.certificate) return verdict;

  std::string& fault = verdict.certificate_fault;
  const auto* const proof = std::get_if<certificate::Optimality>(&certificate::content_of(*options.certificate));
  if (proof == nullptr) {
    fault = "it is not for a graph with capacities";
  } else if (proof->goal != goal) {
    fault = other_goal(proof->goal, goal);
  } else if (!verdict.valid) {
    fault = "the pairs are not valid";
  } else {
    const certificate::Finding found = certificate::examine(simple, room, partners, *proof, team);
    fault = found.fault;
    if (fault.empty() && !goal.most_pairs) verdict.upper_bound = found.bound.rounded_up();
  }
  verdict.certified = verdict.optimal = fault.empty();
  return verdict;
}

}  // namespace verifier

Verdict b_check(const GraphView& graph, const Capacities& capacities, std::span<const Pair> pairs,
                const CheckOptions& options) {
  return verifier::b_check(graph, capacities, pairs, options, verifier::by_number);
}

}  // namespace pairup
