#include "stress/contended.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <memory>
#include <numeric>
#include <string_view>
#include <vector>

#include "graph/access.hpp"

namespace pairup::stress {
namespace {

/// `level` becomes a weight once the weights' type is known.
struct Link {
  Node one, other;
  std::int32_t level = 0;
};

using Links = std::vector<Link>;

void add_stars(Links& links, Node nodes, Dice& dice) {
  const Node hubs = 1 + dice.below(4);
  for (Node leaf = 1; leaf < nodes; ++leaf) {
    for (Node hub = 0; hub < std::min(hubs, leaf); ++hub) links.push_back({hub, leaf});
  }
}

void add_cliques(Links& links, Node nodes, Dice& dice) {
  const Node size = dice.pick<Node>({5, 12, nodes <= 80 ? nodes : 20});
  for (Node high = 1; high < nodes; ++high) {
    for (Node low = high - 1 - (high - 1) % size; low < high; ++low) links.push_back({low, high});
  }
}

void add_chain(Links& links, Node nodes, Dice& dice) {
  const Node width = dice.pick<Node>({1, 1, 2, 5});
  for (Node high = 1; high < nodes; ++high) {
    for (Node low = high - std::min(high, width); low < high; ++low) links.push_back({low, high});
  }
}

void add_two_sides(Links& links, Node nodes, Dice& dice) {
  const Node left = std::min(nodes / 2, dice.size(4));
  for (Node right = left; right < nodes; ++right) {
    for (Node node = 0; node < left; ++node) {
      if (!dice.one_in(4)) links.push_back({node, right});
    }
  }
}

/// With loops and repeats, as they come.
void add_random(Links& links, Node nodes, Dice& dice) {
  for (Node left = nodes * dice.size(3); left > 0; --left) links.push_back({dice.below(nodes), dice.below(nodes)});
}

struct Shape {
  std::string_view name;
  void (*add)(Links&, Node, Dice&);
};

constexpr std::array shapes{Shape{"stars", add_stars}, Shape{"cliques", add_cliques}, Shape{"a chain", add_chain},
                            Shape{"two sides", add_two_sides}, Shape{"random edges", add_random}};

struct Weighting {
  std::string_view name;
  std::uint32_t (*level)(const Link&, std::uint32_t index, Dice&);
  std::int32_t lowest = 1;
  bool in_last_bits = false;
};

template <std::uint32_t Levels>
std::uint32_t any_level(const Link& /*link*/, std::uint32_t /*index*/, Dice& dice) {
  return dice.below(Levels);
}

/// Among near ties, levels this far apart differ in the leading bits too.
constexpr std::int32_t cluster = 1 << 20;

std::uint32_t clustered(const Link& /*link*/, std::uint32_t /*index*/, Dice& dice) {
  const std::uint32_t leading = dice.below(3);
  return leading * cluster + dice.below(16);
}

// These two mislead an engine that judges by a sample of the rows.
std::uint32_t seldom_unequal(const Link& /*link*/, std::uint32_t /*index*/, Dice& dice) {
  return dice.one_in(16) ? dice.below(5) : 3;
}

std::uint32_t seldom_long(const Link& /*link*/, std::uint32_t /*index*/, Dice& dice) {
  const std::uint32_t leading = dice.below(3);
  return leading * cluster + (dice.one_in(32) ? 1 : 0);
}

std::uint32_t rising(const Link& /*link*/, std::uint32_t index, Dice& /*dice*/) { return index; }

std::uint32_t by_rank(const Link& link, std::uint32_t /*index*/, Dice& /*dice*/) { return link.one + link.other; }

constexpr std::array weightings{Weighting{"spread weights", any_level<1U << 20>},
                                Weighting{"ties", any_level<3>},
                                Weighting{"equal weights", any_level<1>},
                                Weighting{"near ties", any_level<8>, 0, true},
                                Weighting{"clusters of near ties", clustered, 0, true},
                                Weighting{"equal weights but for a few", seldom_unequal},
                                Weighting{"ties and a few near ties", seldom_long, 0, true},
                                Weighting{"weights of any sign", any_level<9>, -3},
                                Weighting{"rising weights", rising},
                                Weighting{"rising near ties", rising, 0, true},
                                Weighting{"nodes that all rank alike", by_rank}};

template <class T>
T weight_of(std::int32_t level, bool in_last_bits) {
  using Limits = std::numeric_limits<T>;
  if (!in_last_bits) return static_cast<T>(level);
  const T leading_unit = Limits::is_integer ? Limits::max() / 16 + 1 : 1;
  const T last_unit = Limits::is_integer ? 1 : 4 * Limits::epsilon();
  const std::int32_t leading = 4 + level / cluster;
  return static_cast<T>(leading) * leading_unit + static_cast<T>(level % cluster) * last_unit;
}

using Storage = std::vector<std::shared_ptr<const void>>;

template <class T>
detail::Array keep(Storage& storage, std::vector<T> values) {
  const auto kept = std::make_shared<const std::vector<T>>(std::move(values));
  storage.push_back(kept);
  return detail::erase(*kept);
}

detail::Array keep_indices(Storage& storage, std::vector<Node> indices, Dice& dice) {
  if (dice.one_in(4)) return keep(storage, std::vector<std::int64_t>(indices.begin(), indices.end()));
  return keep(storage, std::move(indices));
}

template <class T>
detail::Array keep_weights(Storage& storage, const std::vector<std::int32_t>& levels, bool in_last_bits) {
  std::vector<T> weights(levels.size());
  std::ranges::transform(levels, weights.begin(),
                         [=](std::int32_t level) { return weight_of<T>(level, in_last_bits); });
  return keep(storage, std::move(weights));
}

Graph lay_out(Node nodes, const Links& links, bool in_last_bits, Dice& dice) {
  std::vector<Node> offsets(nodes + 1);
  for (const Link& link : links) {
    ++offsets[link.one + 1];
    ++offsets[link.other + 1];
  }
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  std::vector<Node> next = offsets;
  std::vector<Node> targets(offsets.back());
  std::vector<std::int32_t> levels(offsets.back());
  for (const Link& link : links) {
    for (const auto& [from, to] : {std::pair(link.one, link.other), std::pair(link.other, link.one)}) {
      levels[next[from]] = link.level;
      targets[next[from]++] = to;
    }
  }

  const auto storage = std::make_shared<Storage>();
  const detail::Array kept_offsets = keep_indices(*storage, std::move(offsets), dice);
  const detail::Array kept_targets = keep_indices(*storage, std::move(targets), dice);
  const auto keep_typed =
      dice.pick<decltype(&keep_weights<float>)>({&keep_weights<double>, &keep_weights<double>, &keep_weights<float>,
                                                 &keep_weights<std::int32_t>, &keep_weights<std::int64_t>});
  const detail::Array weights = dice.one_in(12) ? detail::Array{} : keep_typed(*storage, levels, in_last_bits);
  return detail::Access::graph(detail::Access::view(kept_offsets, kept_targets, weights), storage);
}

}  // namespace

Contended draw_contended(Dice& dice, Node nodes) {
  const Shape& shape = shapes[dice.below(shapes.size())];
  const Weighting& weighting = weightings[dice.below(weightings.size())];
  Links links;
  shape.add(links, nodes, dice);
  if (!links.empty() && dice.one_in(8)) {
    for (Node left = dice.size(3); left > 0; --left)
      links.push_back(links[dice.below(static_cast<Node>(links.size()))]);
  }
  for (std::uint32_t index = 0; index < links.size(); ++index) {
    links[index].level = weighting.lowest + static_cast<std::int32_t>(weighting.level(links[index], index, dice));
  }

  std::vector<Node> ids(nodes);
  std::iota(ids.begin(), ids.end(), 0);
  if (dice.one_in(2)) std::ranges::reverse(ids);
  if (dice.one_in(2)) dice.shuffle(ids);
  for (Link& link : links) link = {ids[link.one], ids[link.other], link.level};
  if (dice.one_in(2)) dice.shuffle(links);

  return {lay_out(nodes, links, weighting.in_last_bits, dice),
          fmt::format("{} with {}, {} nodes, {} edges", shape.name, weighting.name, nodes, links.size())};
}

}  // namespace pairup::stress
