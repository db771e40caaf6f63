// A centre is a pair or a free node. A short augmentation gives each node of a centre at most one new edge, an arm, and
// breaks the pairs that are in the way (Pettie and Sanders, 2004). The best one of a centre takes one scan of its rows.
//
// Why that secures two thirds. Let the matching weigh W and the optimum OPT, and write D = 2 OPT - 3 W.
//
//  1. The gains bound the optimum. Call the augmentation that gives a centre's nodes their optimal edges its *ideal*.
//     Over all centres, the ideals add each optimal edge twice. They break each pair once as a centre, and at most
//     twice at the end of an arm. So their gains add up to at least D. If the centres' best gains add up to G, then
//     2 OPT <= 3 W + G. We stop as soon as that proves the guarantee, which is usually at once.
//  2. Otherwise a *round* puts the centres into a heap by gain. The top one is worked out again. If it still has half
//     the gain on record, it is augmented; if not, it goes back with its new gain. Gains under 0.01 L / n are left,
//     where L <= OPT is the greater of W and the best gain. So a centre is worked out O(log n) times.
//  3. An augmentation changes at most three centres, and a centre is part of at most three ideals, so it destroys at
//     most nine. None of those gained more than twice what it does, or that centre would have been higher in the heap.
//     At the end every ideal is destroyed or was left, so the round has gained at least (D - 0.01 OPT) / 18.
//  4. D falls by three times the gain, so D - 0.01 OPT shrinks by a sixth in each round. After 30 rounds, even from no
//     pairs at all, D < 0.02 OPT, and so W > (2/3 - 0.007) OPT. The rest of the 0.01 covers the rounding to floats.
//
// That takes O((m + n log n) log n) time for n nodes and m edges. Step 1 is parallel, and the augmentations are not.
#include "improve/guarantee.hpp"

#include <algorithm>
#include <array>
#include <queue>
#include <utility>
#include <vector>

namespace pairup::detail::improve {
namespace {

/// Each round closes a sixth of the way to the share that is promised, so these suffice even from no pairs at all.
constexpr int most_rounds = 30;

/// Gains so small that all of them together are under this share of the optimum are left. That bounds a round's time.
constexpr double neglected_share = 0.01;

/// A new edge for a node of a centre. Its gain is its weight, less that of the pair that it breaks at its far end.
struct Arm {
  Link link{unmatched, unmatched, 0};
  double gain = 0;
};

/// The two best arms of a node, to different neighbours. Where there are fewer, the rest are no edge at all.
std::array<Arm, 2> best_arms(const FloatRows& rows, const Pairing& pairing, Node node) {
  std::array<Arm, 2> arms{};
  if (node == unmatched) return arms;
  rows.scan(node, [&](Node neighbour, float weight) {
    const Arm arm{{node, neighbour, weight}, double{weight} - pairing.pair_weight(neighbour)};
    if (arm.gain <= arms[1].gain || neighbour == pairing.mate(node)) return;
    if (arm.gain > arms[0].gain) {
      if (neighbour != arms[0].link.other) arms[1] = arms[0];
      arms[0] = arm;
    } else if (neighbour != arms[0].link.other) {
      arms[1] = arm;
    }
  });
  return arms;
}

struct Augmentation {
  std::array<Link, 2> links{};
  double gain = 0;  ///< Too low if both arms break the same pair, which does no harm.
};

Augmentation best_augmentation(const FloatRows& rows, const Pairing& pairing, Node node) {
  Augmentation best;
  const auto others = best_arms(rows, pairing, pairing.mate(node));
  for (const Arm& one : best_arms(rows, pairing, node)) {
    for (const Arm& other : others) {
      const double gain = one.gain + other.gain - pairing.pair_weight(node);
      if (gain > best.gain && one.link.other != other.link.other) best = {{one.link, other.link}, gain};
    }
  }
  return best;
}

/// A centre's gain when it was last worked out, and its lower node.
using Centre = std::pair<double, Node>;

/// Takes the augmentations roughly best first, so that a small one never destroys a much greater one.
void augment_in_order(const FloatRows& rows, Pairing& pairing, std::vector<Centre> centres, double least_gain) {
  std::priority_queue<Centre> queue({}, std::move(centres));
  while (!queue.empty() && queue.top().first > least_gain) {
    rows.team().checkpoint();
    const auto [recorded_gain, node] = queue.top();
    queue.pop();
    const Augmentation found = best_augmentation(rows, pairing, node);
    if (found.gain < recorded_gain / 2) {
      queue.emplace(found.gain, node);
      continue;
    }
    const double added = double{found.links[0].weight} + found.links[1].weight;
    if (!surely_gains(added, added - found.gain)) continue;
    for (const Link& link : found.links) {
      if (link.weight > 0) pairing.join(link);
    }
  }
}

}  // namespace

void secure_guarantee(const FloatRows& rows, Pairing& pairing) {
  for (int round = 0; round < most_rounds; ++round) {
    auto centres = rows.blocks().collect<Centre>([&](Node node, std::vector<Centre>& found) {
      if (pairing.mate(node) < node) return;
      if (const double gain = best_augmentation(rows, pairing, node).gain; gain > 0) found.emplace_back(gain, node);
    });
    double all_gains = 0;
    double optimum_at_least = pairing.weight();
    for (const auto& [gain, node] : centres) {
      all_gains += gain;
      optimum_at_least = std::max(optimum_at_least, gain);
    }
    const double optimum_at_most = (3 * pairing.weight() + all_gains) / 2;
    if (pairing.weight() >= guaranteed_share * optimum_at_most) return;
    augment_in_order(rows, pairing, std::move(centres), neglected_share * optimum_at_least / rows.nodes());
  }
}

}  // namespace pairup::detail::improve
