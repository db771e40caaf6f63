#include "improve/pairing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <pairup/error.hpp>

namespace pairup::improver {
namespace {

Link heaviest_free_edge(const Rows& rows, const Pairing& pairing, Node node) {
  Link best{node, unmatched, 0};
  if (!pairing.is_free(node)) return best;
  rows.scan(node, [&](Node neighbour, float weight) {
    if (weight > best.weight && pairing.is_free(neighbour)) best = {node, neighbour, weight};
  });
  return best;
}

}  // namespace

Pairing::Pairing(const Rows& rows, std::span<const Node> mates) : seats_(rows.nodes()) {
  if (mates.size() != rows.nodes()) {
    throw Error(fmt::format("the matching has {} nodes, but the graph has {}", mates.size(), rows.nodes()));
  }
  weight_ = rows.blocks().sum([&](Node begin, Node end, int) {
    double twice = 0;
    for (Node node = begin; node < end; ++node) {
      seats_[node] = {mates[node], rows.weight_between(node, mates[node])};
      twice += held(node);
      if (held(node) == 0 && !is_free(node)) return std::numeric_limits<double>::quiet_NaN();
    }
    return twice / 2;
  });
  if (!std::isnan(weight_)) return;
  validate(rows.graph());
  Node stray = 0;
  while (held(stray) != 0 || is_free(stray)) ++stray;
  throw Error(fmt::format("the matching pairs {} with {}, but the graph has no such edge that may be paired", stray,
                          mate(stray)));
}

void pair_leftovers(const Rows& rows, Pairing& pairing) {
  auto links = rows.blocks().collect<Link>([&](Node node, std::vector<Link>& found) {
    if (const Link link = heaviest_free_edge(rows, pairing, node); link.weight > 0) found.push_back(link);
  });
  std::ranges::stable_sort(links, std::greater{}, &Link::weight);
  for (const Link& wish : links) {
    rows.team().checkpoint();
    if (const Link link = heaviest_free_edge(rows, pairing, wish.one); link.weight > 0) pairing.join(link);
  }
}

}  // namespace pairup::improver
