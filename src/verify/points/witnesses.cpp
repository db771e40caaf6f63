#include "verify/points/witnesses.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <vector>

#include "graph/edge_order.hpp"
#include "graph/partners.hpp"
#include "graph/precedence.hpp"
#include "graph/simple.hpp"
#include "graph/unit.hpp"
#include "graph/weighted_edges.hpp"
#include "graph/worth.hpp"
#include "verify/duality.hpp"
#include "verify/nested_sets.hpp"
#include "verify/partners.hpp"
#include "verify/points/boxes.hpp"
#include "verify/points/line_bound.hpp"

namespace pairup::detail::verify {
namespace {

using graph::RankedEdge;
using graph::WeightedEdges;
using graph::Wide;

constexpr std::size_t nodes_per_block = 128;
constexpr RankedEdge last_possible_edge{0, unmatched, unmatched};

class Witnesses {
 public:
  Witnesses(const graph::Cloud& cloud, std::span<const Pair> pairs, const graph::PartnerLimits& limits,
            graph::Goal goal, runtime::Team& team)
      : cloud_(cloud), limits_(limits), goal_(goal), team_(team) {
    std::vector<Pair> edges;
    WeightedEdges& list = lists_.emplace_back();
    for (const auto [one, other] : pairs) {
      if (std::max(one, other) >= cloud.node_count() || !cloud.has_edge(one, other)) continue;
      edges.push_back({one, other});
      list.add(one, other, cloud.distance(one, other));
    }
    partners_ = graph::list_partners(cloud.node_count(), edges);
    for (int set = 0; set < (cloud.has_two_sets() ? 2 : 1); ++set) trees_.emplace_back(cloud, cloud.set(set), team);
  }

  [[nodiscard]] FoundWitnesses found(bool are_all) const {
    return {graph::graph_of(cloud_.node_count(), lists_, team_), are_all, edges_met_};
  }

  /// For each node, an edge that the greedy method would have taken. Those that could simply be added come first, since
  /// that is the worse fault.
  void add_skipped_edges(std::uint64_t seed) {
    const graph::PrecedenceTable table(seed, cloud_.node_count(), team_);
    // An edge is kept out by a node that is full of pairs which go before it.
    std::vector<RankedEdge> last_pairs(cloud_.node_count(), first_possible_edge);
    for (Node node = 0; node < last_pairs.size(); ++node) {
      if (partners_of(node).size() < limits_.capacities[node]) last_pairs[node] = last_possible_edge;
    }
    if (add_edges_before(last_pairs, table)) return;
    for (Node node = 0; node < last_pairs.size(); ++node) {
      for (const Node partner : partners_of(node)) {
        last_pairs[node] = later(last_pairs[node], ranked(node, graph::Precedence(table).position_of(partner),
                                                          cloud_.distance(node, partner), table));
      }
    }
    add_edges_before(last_pairs, table);
  }

  /// With floats, the duality gap may be a small part of the pairs' total and of the shortest edge.
  void add_shortest_edge() {
    const std::size_t nodes = cloud_.set(0).count, first_list = lists_.size();
    // The search need not look beyond the pairs, which are the first list.
    const double shortest_pair = lists_[0].size() != 0 ? std::ranges::min(lists_[0].weights) : HUGE_VAL;
    lists_.resize(first_list + nodes / nodes_per_block + 1);
    team_.for_blocks(nodes, nodes_per_block, [&](std::size_t begin, std::size_t end, int) {
      double least = shortest_pair;
      const auto may_matter = [&](std::size_t, double distance) { return distance < least; };
      for (auto node = static_cast<Node>(begin); node < end; ++node) {
        const auto is_wanted = [&](Node other) { return is_higher(node, other); };
        across(node).for_edges(node, may_matter, is_wanted, [&](Node other, double distance) {
          if (distance >= least) return;
          least = distance;
          lists_[first_list + begin / nodes_per_block] = {{node}, {other}, {distance}};
        });
      }
    });
  }

  /// For each node of the first set, up to `most` edges that are no pairs and that the prices may not cover.
  /// Returns whether those are all.
  bool add_uncovered_edges(const graph::Optimality& proof, std::size_t most) {
    const NestedSets sets(proof);
    struct Ends {
      Wide price;
      graph::SetId set;
    };
    const auto ends_of = [&](Node node) { return Ends{proof.prices[node], proof.set_of[node]}; };
    const auto boxes = trees_.back().summarise(ends_of, [&](Ends one, Ends other) {
      return Ends{std::min(one.price, other.price), sets.smallest_around(one.set, other.set)};
    });
    // A longer edge gains no more, and a point in the box has no lower price and no fewer sets around it.
    const auto is_uncovered = [&](Node node, Ends others, double distance) {
      if (!graph::may_pair(distance, goal_)) return false;
      const Dyadic gain = Dyadic::of(goal_.cost_limit ? graph::worth_of(distance, *goal_.cost_limit) : -distance);
      const Wide cover = proof.prices[node] + others.price - proof.bonus;
      return !gain.is_at_most({cover, proof.unit}) &&
             !gain.is_at_most({cover + sets.prices_around(proof.set_of[node], others.set), proof.unit});
    };
    const std::optional<LineBound> line = LineBound::of(cloud_, trees_.back(), proof);
    const auto may_be_uncovered = [&](Node node, std::size_t box, double distance) {
      // No set has a negative price, so it is safe to leave the sets out.
      if (line && proof.prices[node] + line->least_price_and_distance(node, box) >= proof.bonus) return false;
      return is_uncovered(node, boxes[box], distance);
    };
    return most >
           add_from_each(cloud_.set(0), most, may_be_uncovered, is_higher, [&](Node node, Node other, double distance) {
             return is_uncovered(node, ends_of(other), distance);
           });
  }

  /// Edges that leave the same components as all do, once the barrier is taken out.
  void add_spanning_forest(std::span<const Node> barrier) {
    Flood flood(*this);
    for (const Node node : barrier) flood.reach(node);
    for (Node first = 0; first < cloud_.node_count(); ++first) {
      if (!flood.reach(first)) continue;
      flood.spread({first}, any_pair, [](Node other, std::vector<Node>& waiting) { waiting.push_back(other); });
    }
  }

  /// Edges that lead the walks of walks.cpp as far as all do, from the nodes of one set that have fewer partners than
  /// their `marks`.
  void add_walks(int set, const graph::NodeCapacities& marks) {
    Flood flood(*this);
    std::vector<Node> firsts;
    for (Node node = cloud_.set(set).first; node < cloud_.set(set).end(); ++node) {
      if (partners_of(node).size() < marks[node] && flood.reach(node)) firsts.push_back(node);
    }
    flood.spread(
        std::move(firsts), [&](Node node, Node other) { return !is_pair(node, other); },
        [&](Node other, std::vector<Node>& waiting) {
          for (const Node partner : partners_of(other)) {
            if (flood.reach(partner)) waiting.push_back(partner);
          }
        });
  }

 private:
  /// A pass from every node of the first set then meets each edge just once, from its lower end.
  static constexpr auto is_higher = [](Node node, Node other) { return other > node; };
  static constexpr auto any_pair = [](Node /*node*/, Node /*other*/) { return true; };

  /// A search that reaches each node once, and keeps the edges by which it does.
  class Flood {
   public:
    explicit Flood(Witnesses& all)
        : all_(all), edges_(all.lists_.emplace_back()), is_reached_(all.cloud_.node_count()) {
      for (const Boxes& set : all.trees_)
        unreached_.push_back(set.summarise([](Node) { return Node{1}; }, std::plus<Node>()));
    }

    /// Returns whether it is the first time.
    bool reach(Node node) {
      if (is_reached_[node]) return false;
      is_reached_[node] = true;
      const std::size_t set = all_.cloud_.set(0).holds(node) ? 0 : 1;
      all_.trees_[set].for_boxes_around(node, [&](std::size_t box) { --unreached_[set][box]; });
      return true;
    }

    /// Follows the edges that pass may_follow(node, other), and calls go_on(other, waiting) on each node that they
    /// reach.
    template <class MayFollow, class GoOn>
    void spread(std::vector<Node> waiting, MayFollow may_follow, GoOn go_on) {
      while (!waiting.empty()) {
        all_.team_.checkpoint();
        const Node node = waiting.back();
        waiting.pop_back();
        const std::vector<Node>& unreached = unreached_[static_cast<std::size_t>(all_.cloud_.other_set(node))];
        all_.across(node).for_edges(
            node, [&](std::size_t box, double) { return unreached[box] != 0; },
            [&](Node other) { return !is_reached_[other] && may_follow(node, other); },
            [&](Node other, double distance) {
              reach(other);
              edges_.add(node, other, distance);
              go_on(other, waiting);
            });
      }
    }

   private:
    Witnesses& all_;
    WeightedEdges& edges_;
    std::vector<bool> is_reached_;
    std::vector<std::vector<Node>> unreached_;  // by set and box
  };

  [[nodiscard]] std::span<const Node> partners_of(Node node) const { return graph::partners_of(partners_, node); }
  [[nodiscard]] bool is_pair(Node one, Node other) const { return std::ranges::binary_search(partners_of(one), other); }
  [[nodiscard]] const Boxes& across(Node node) const {
    return trees_[static_cast<std::size_t>(cloud_.other_set(node))];
  }

  static RankedEdge later(const RankedEdge& one, const RankedEdge& other) {
    return goes_before(one, other) ? other : one;
  }

  static RankedEdge ranked(Node node, Node other_position, double distance, graph::Precedence precedence) {
    return RankedEdge::between(precedence.position_of(node), other_position, graph::rank_of(distance, Order::lightest));
  }

  /// For each node, an edge that goes before the bars of both its ends. A node's *bar* is the edge from which on it
  /// takes no more. Returns whether there is any.
  bool add_edges_before(std::span<const RankedEdge> bars, graph::Precedence precedence) {
    struct Summary {
      RankedEdge last_bar;
      Node first_position;
    };
    std::vector<std::vector<Summary>> boxes;
    for (const Boxes& set : trees_) {
      boxes.push_back(set.summarise(
          [&](Node node) {
            return Summary{bars[node], precedence.position_of(node)};
          },
          [](const Summary& one, const Summary& other) {
            return Summary{later(one.last_bar, other.last_bar), std::min(one.first_position, other.first_position)};
          }));
    }
    // Each edge is sought from the end whose bar goes first.
    const auto may_have_edge = [&](Node node, const Summary& others, double distance) {
      return graph::may_pair(distance, goal_.without_minimums()) && !goes_before(others.last_bar, bars[node]) &&
             goes_before(ranked(node, others.first_position, distance, precedence), bars[node]);
    };
    return 0 !=
           add_from_each(
               {0, cloud_.node_count()}, 1,
               [&](Node node, std::size_t box, double distance) {
                 return may_have_edge(node, boxes[static_cast<std::size_t>(cloud_.other_set(node))][box], distance);
               },
               [&](Node node, Node other) { return !goes_before(bars[other], bars[node]); },
               [&](Node node, Node other, double distance) {
                 return may_have_edge(node, {bars[other], precedence.position_of(other)}, distance);
               });
  }

  /// Adds for each of these nodes up to `most` edges that are no pairs, and that pass is_witness(node, other,
  /// distance). The other two tests are those of Boxes::for_edges(), with the node first. Returns the most that any
  /// node got.
  template <class MayMatter, class IsWanted, class IsWitness>
  std::size_t add_from_each(graph::NodeRange nodes, std::size_t most, MayMatter may_matter, IsWanted is_wanted,
                            IsWitness is_witness) {
    std::vector<WeightedEdges> parts(nodes.count / nodes_per_block + 1);
    std::vector<std::size_t> counts(parts.size()), met(parts.size());
    team_.for_blocks(nodes.count, nodes_per_block, [&](std::size_t begin, std::size_t end, int) {
      std::size_t edges = 0;
      for (auto node = static_cast<Node>(nodes.first + begin); node < nodes.first + end; ++node) {
        std::size_t count = 0;
        across(node).for_edges(
            node, [&](std::size_t box, double distance) { return count < most && may_matter(node, box, distance); },
            [&](Node other) { return count < most && is_wanted(node, other); },
            [&](Node other, double distance) {
              ++edges;
              if (!is_witness(node, other, distance) || is_pair(node, other)) return;
              parts[begin / nodes_per_block].add(node, other, distance);
              ++count;
            });
        counts[begin / nodes_per_block] = std::max(counts[begin / nodes_per_block], count);
      }
      met[begin / nodes_per_block] = edges;
    });
    edges_met_ += std::reduce(met.begin(), met.end());
    for (WeightedEdges& part : parts) {
      if (part.size() != 0) lists_.push_back(std::move(part));
    }
    return std::ranges::max(counts);
  }

  const graph::Cloud& cloud_;
  const graph::PartnerLimits& limits_;
  const graph::Goal goal_;
  runtime::Team& team_;
  Partners partners_;
  std::vector<Boxes> trees_;
  std::vector<WeightedEdges> lists_;
  std::uint64_t edges_met_ = 0;
};

/// Otherwise the checks refuse it whatever the edges are.
bool is_for(const graph::Optimality& proof, Node nodes, graph::Goal goal) {
  return proof.stated_goal() == goal && fault_of_form(nodes, proof).empty() &&
         std::ranges::all_of(proof.sets, [](const graph::OddSet& set) { return set.price >= 0; });
}

}  // namespace

FoundWitnesses find_witnesses(const graph::Cloud& cloud, std::span<const Pair> pairs,
                              const graph::PartnerLimits& limits, bool counts_partners, const Claim& claim,
                              runtime::Team& team) {
  Witnesses witnesses(cloud, pairs, limits, claim.goal, team);
  witnesses.add_skipped_edges(claim.seed);
  const auto* const proof =
      claim.certificate ? std::get_if<graph::Optimality>(&graph::content_of(*claim.certificate)) : nullptr;
  if (proof == nullptr || !is_for(*proof, cloud.node_count(), claim.goal)) return witnesses.found(true);

  // With capacities, an uncovered edge is no fault, but adds to the gap. The solver's prices leave none.
  constexpr std::size_t most_uncovered_edges = 256;
  const bool are_all = witnesses.add_uncovered_edges(*proof, counts_partners ? most_uncovered_edges : 1);
  witnesses.add_shortest_edge();
  if (!counts_partners) {
    if (claim.goal.most_pairs && pairs.size() < cloud.node_count() / 2) witnesses.add_spanning_forest(proof->barrier);
    return witnesses.found(true);
  }
  for (const int set : {0, 1}) {
    if (claim.goal.most_pairs) witnesses.add_walks(set, limits.capacities);
    if (claim.goal.has_minimums) witnesses.add_walks(set, limits.minimums);
  }
  return witnesses.found(are_all);
}

}  // namespace pairup::detail::verify
