// A matching uses each node at most once, and has at most half of a set's nodes in pairs inside it. So if each edge is
// covered by the prices of its ends and of the sets around it, then the prices, so counted, cover any matching.
#include "verify/optimality.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "graph/csr.hpp"
#include "graph/exact_sum.hpp"
#include "verify/barrier.hpp"
#include "verify/nested_sets.hpp"

namespace pairup::certificate {
namespace {

using graph::Arc;
using graph::Wide;

constexpr std::size_t block = 512;

/// With floats, the gap may be one part in this many.
constexpr std::int64_t precision = 1'000'000'000'000;

enum class Flaw { negative_price, bad_pair, uncovered, none };

/// The least of these is the one to report, whichever lane found it.
struct Place {
  Flaw flaw = Flaw::none;
  Node node = 0, neighbour = 0;
  auto operator<=>(const Place&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

struct Doubt {
  Arc arc;
  Node node;
};

struct alignas(runtime::cache_line) Tally {
  runtime::Buffer<Doubt> doubts;
  Place place;
  int price_bits = 0;
  std::size_t pairs = 0;
  LongNumber prices, gains, losses;
  graph::ExactSum weight;

  void note(const Place& found) { place = std::min(place, found); }
};

class Examiner {
 public:
  Examiner(const GraphView& graph, std::span<const Node> mates, const Optimality& proof, runtime::Team& team)
      : graph_(graph), mates_(mates), proof_(proof), team_(team), sets_(proof), shares_(graph.node_count()) {}

  Tally tally() {
    std::vector<Tally> lanes(static_cast<std::size_t>(team_.size()));
    team_.for_blocks(graph_.node_count(), 4 * block, [&](Node first, Node last, int lane) {
      read_prices(first, last, lanes[static_cast<std::size_t>(lane)]);
    });
    const bool wide_weights = detail::Access::weights(graph_).element == detail::Element::int64;
    shares_are_exact_ = std::ranges::all_of(lanes, [](const Tally& lane) { return lane.price_bits < 52; }) &&
                        (!wide_weights || proof_.unit <= 0);
    team_.for_blocks(graph_.node_count(), block, [&](Node first, Node last, int lane) {
      graph::visit(graph_,
                   [&](const auto& csr) { read_rows(csr, first, last, lanes[static_cast<std::size_t>(lane)]); });
    });

    Tally all;
    for (const Tally& lane : lanes) {
      all.note(lane.place);
      all.pairs += lane.pairs;
      all.prices.add(lane.prices);
      all.gains.add(lane.gains);
      all.losses.add(lane.losses);
      all.weight.add(lane.weight);
    }
    for (SetId set = 1; set <= proof_.sets.size(); ++set) {
      all.prices.add({proof_.sets[set - 1].price, proof_.unit}, sets_.nodes_in(set) / 2);
    }
    all.prices.add({-proof_.bonus, proof_.unit}, static_cast<std::int64_t>(all.pairs));
    return all;
  }

 private:
  /// A node's share is its price less half the bonus, rounded down to a double. Two of them settle most edges.
  void read_prices(Node first, Node last, Tally& tally) {
    const bool in_range = std::abs(proof_.unit) <= 800;
    const Wide bonus = proof_.bonus;
    const int unit = proof_.unit;
    int most_bits = tally.price_bits;
    Wide high = 0, low = 0;
    for (Node node = first; node < last; ++node) {
      const Wide price = proof_.prices[node];
      if (price < 0) tally.note({Flaw::negative_price, node});
      high += price >> 64;
      low += static_cast<std::uint64_t>(price);
      const Wide twice = 2 * price - bonus;
      const auto narrow = static_cast<std::int64_t>(twice);
      const int bits = narrow == twice
                           ? static_cast<int>(std::bit_width(static_cast<std::uint64_t>(narrow ^ narrow >> 63)))
                           : graph::bits_of(twice);
      const int dropped = std::max(bits - 53, 0);
      const std::int64_t digits = narrow == twice ? narrow >> dropped : static_cast<std::int64_t>(twice >> dropped);
      const auto scale = std::bit_cast<double>(static_cast<std::uint64_t>(1022 + unit + dropped) << 52);
      shares_[node] = in_range ? static_cast<double>(digits) * scale : -std::numeric_limits<double>::infinity();
      most_bits = std::max(most_bits, bits);
    }
    tally.price_bits = most_bits;
    tally.prices.add({high, proof_.unit + 64});
    tally.prices.add({low, proof_.unit});
  }

  /// Each edge is judged from its lower end. Most are plainly covered; the others, and the pairs, are put aside.
  template <class Csr>
  void read_rows(const Csr csr, Node first, Node last, Tally& tally) const {
    const Arc arcs = csr.offsets[last] - csr.offsets[first];
    if (tally.doubts.size() <= arcs) tally.doubts = runtime::Buffer<Doubt>(2 * arcs + 1);
    const auto find = [&](auto gain) {
      return shares_are_exact_ ? find_doubts(csr, first, last, gain, std::less(), tally.doubts.data())
                               : find_doubts(csr, first, last, gain, std::less_equal(), tally.doubts.data());
    };
    const Order order = proof_.goal.order;
    const std::span doubts = order == Order::heaviest ? find(std::identity()) : find(graph::Gain<double>(order));
    check_mates(first, last, judge(csr, doubts, tally), tally);
  }

  /// Rounding keeps the order of two numbers, or makes them equal. So falls_short() says whether equal ones do.
  template <class Csr, class Gain, class FallsShort>
  [[gnu::noinline]] std::span<Doubt> find_doubts(const Csr csr, Node first, Node last, Gain gain,
                                                 FallsShort falls_short, Doubt* doubts) const {
    const double* const shares = shares_.data();
    const Node* const mates = mates_.data();
    Doubt* next = doubts;
    Arc arc = csr.offsets[first];
    for (Node node = first; node < last; ++node) {
      const Node mate = mates[node];
      const double own = shares[node];
      for (const Arc end = csr.offsets[node + 1]; arc < end; ++arc) {
        const auto neighbour = static_cast<Node>(csr.targets[arc]);
        const bool is_short = falls_short(own + shares[neighbour], gain(static_cast<double>(csr.weights[arc])));
        next->arc = arc;
        next->node = node;
        next += ((neighbour > node) & is_short) | (neighbour == mate);
      }
    }
    return {doubts, next};
  }

  /// Returns how many nodes have an edge to their mate that may be paired.
  template <class Csr>
  [[gnu::noinline]] std::size_t judge(const Csr& csr, std::span<Doubt> doubts, Tally& tally) const {
    const graph::Goal goal = proof_.goal;
    std::size_t joined = 0, count = 0;
    Node last_joined = unmatched;
    for (const Doubt doubt : doubts) {
      const auto neighbour = static_cast<Node>(csr.targets[doubt.arc]);
      const bool pairable = graph::may_pair(csr.weights[doubt.arc], goal);
      const bool joins = (neighbour == mates_[doubt.node]) & (doubt.node != last_joined) & pairable;
      joined += joins;
      last_joined = joins ? doubt.node : last_joined;
      doubts[count] = doubt;
      count += neighbour > doubt.node;
    }

    typename Csr::Weight held{};
    bool holds = false;
    for (std::size_t place = 0; place < count; ++place) {
      const auto [arc, node] = doubts[place];
      const auto neighbour = static_cast<Node>(csr.targets[arc]);
      const auto gain = graph::gain_of(csr.weights[arc], goal.order);
      if (!covers(node, neighbour, Dyadic::of(gain))) tally.note({Flaw::uncovered, node, neighbour});
      if (neighbour == mates_[node] && (!holds || gain > graph::gain_of(held, goal.order))) {
        held = csr.weights[arc];
        holds = true;
      }
      if (!holds || (place + 1 < count && doubts[place + 1].node == node)) continue;
      const Dyadic term = Dyadic::of(graph::gain_of(held, goal.order));
      term.digits < 0 ? tally.losses.add(-term) : tally.gains.add(term);
      tally.weight.add(graph::value_of(held, goal.order));
      ++tally.pairs;
      holds = false;
    }
    return joined;
  }

  /// The mates must agree, and as many nodes must have one as are `joined` to theirs.
  void check_mates(Node first, Node last, std::size_t joined, Tally& tally) const {
    std::size_t paired = 0;
    bool mutual = true;
    for (Node node = first; node < last; ++node) {
      const Node mate = mates_[node];
      paired += mate != unmatched;
      mutual &= (mate == unmatched) | ((mate != node) & (mates_[mate < mates_.size() ? mate : node] == node));
    }
    if (!mutual || paired != joined) tally.note({Flaw::bad_pair});
  }

  [[nodiscard]] bool covers(Node one, Node other, Dyadic gain) const {
    const Wide paid = proof_.prices[one] + proof_.prices[other] - proof_.bonus;
    return gain.is_at_most(paid, proof_.unit) ||
           gain.is_at_most(paid + sets_.paid_around(proof_.set_of[one], proof_.set_of[other]), proof_.unit);
  }

  const GraphView& graph_;
  std::span<const Node> mates_;
  const Optimality& proof_;
  runtime::Team& team_;
  NestedSets sets_;
  runtime::Buffer<double> shares_;
  bool shares_are_exact_ = false;  // and so are their sums
};

std::string describe(const Place& place, const verifier::NodeNamer& name) {
  if (place.flaw == Flaw::negative_price) return fmt::format("node {} has a negative price", name(place.node));
  if (place.flaw == Flaw::bad_pair) return "the pairs are not valid";
  return fmt::format("the prices do not cover the edge from {} to {}", name(place.node), name(place.neighbour));
}

/// The magnitude of the first edge in the order, or 0.
double first_magnitude(const GraphView& graph, graph::Goal goal) {
  double best = -std::numeric_limits<double>::infinity();
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (Arc arc = graph.offset(node), end = graph.offset(node + 1); arc < end; ++arc) {
      if (graph.target(arc) == node || !graph::may_pair(graph.weight(arc), goal)) continue;
      best = std::max(best, graph::gain_of(graph.weight(arc), goal.order));
    }
  }
  return std::isinf(best) ? 0 : std::fabs(best);
}

}  // namespace

std::string check_shape(const GraphView& graph, const Optimality& proof) {
  if (proof.prices.size() != graph.node_count()) {
    return fmt::format("the certificate has {} prices, but the graph has {} nodes", proof.prices.size(),
                       graph.node_count());
  }
  if (!proof.goal.most_pairs && proof.bonus != 0) return "a certificate for the most weight must have no bonus";
  const auto negative = std::ranges::find_if(proof.sets, [](const OddSet& set) { return set.price < 0; });
  if (negative == proof.sets.end()) return {};
  return fmt::format("set {} has a negative price", negative - proof.sets.begin() + 1);
}

bool is_closed(const GraphView& graph, graph::Goal goal, LongNumber gap, const LongNumber& magnitude) {
  const detail::Element type = detail::Access::weights(graph).element;
  if (type != detail::Element::float32 && type != detail::Element::float64) {
    // A better total would be better by 1 at least.
    gap.add({-1, 0});
    return gap.sign() < 0;
  }
  LongNumber excess;
  excess.add(gap, precision);
  excess.add(magnitude, -1);
  return excess.sign() <= 0 || !excess.exceeds(first_magnitude(graph, goal));
}

Finding examine(const GraphView& graph, std::span<const Node> mates, const Optimality& proof, runtime::Team& team,
                const verifier::NodeNamer& name) {
  if (std::string fault = check_shape(graph, proof); !fault.empty()) return {std::move(fault)};
  Tally tally = Examiner(graph, mates, proof, team).tally();
  if (tally.place.flaw != Flaw::none) return {describe(tally.place, name)};
  if (proof.goal.most_pairs && tally.pairs < graph.node_count() / 2) {
    if (const std::size_t most = most_pairs_past(graph, proof.barrier, team); most != tally.pairs) {
      return {fmt::format("its barrier leaves room for {} pairs, but there are {}", most, tally.pairs)};
    }
  }

  Finding found{.pairs = tally.pairs, .weight = tally.weight.rounded(), .bound = tally.prices};
  LongNumber gap = tally.prices, magnitude = tally.gains;
  gap.add(tally.gains, -1);
  gap.add(tally.losses);
  magnitude.add(tally.losses);
  if (!is_closed(graph, proof.goal, gap, magnitude)) {
    found.fault = "its prices leave room for better pairs";
    found.only_gap = true;
    found.magnitude = magnitude.rounded_up();
  }
  return found;
}

}  // namespace pairup::certificate
