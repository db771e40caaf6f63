#include "mpi/local_graph.hpp"

#include <fmt/core.h>

#include <array>
#include <limits>

namespace pairup::mpi {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 16;

/// The own ids, in the targets' own type so that a test of many vectorises.
template <class Target>
struct OwnIds {
  explicit OwnIds(const Block& block) {
    const Node limit = std::min<Node>(block.target_limit(), std::numeric_limits<Target>::max());
    first = static_cast<Target>(std::min(block.first(), limit));
    count = static_cast<Target>(std::min(block.first() + block.rows().node_count(), limit) - first);
  }

  [[nodiscard]] bool lack(Target target) const { return static_cast<Target>(target - first) >= count; }

  Target first, count;
};

/// Calls body(arc) for each arc of [begin, end) that leaves the rank. Such arcs are either rare, or too common to
/// predict: so a run without any is skipped whole, and the others are sifted without a branch.
template <class Target, class Body>
void for_cut_arcs(const Target* targets, std::size_t begin, std::size_t end, OwnIds<Target> own, const Body& body) {
  std::array<std::uint8_t, 256> cut{};
  for (; begin < end; begin += cut.size()) {
    const std::span run(targets + begin, std::min(cut.size(), end - begin));
    unsigned any = 0;
    for (const Target target : run) any |= static_cast<unsigned>(own.lack(target));
    if (any == 0) continue;
    std::size_t count = 0;
    for (std::size_t at = 0; at < run.size(); ++at) {
      cut[count] = static_cast<std::uint8_t>(at);
      count += static_cast<std::size_t>(own.lack(run[at]));
    }
    for (std::size_t at = 0; at < count; ++at) body(begin + cut[at]);
  }
}

}  // namespace

LocalGraph::LocalGraph(const Block& block, runtime::Team& team) : block_(block), rows_(block.rows().node_count()) {
  const detail::Array& targets = detail::Access::targets(block.rows());
  graph::is_wide(targets.element) ? renumber(static_cast<const std::uint64_t*>(targets.data), team)
                                  : renumber(static_cast<const std::uint32_t*>(targets.data), team);
  pad_offsets(team);
}

GraphView LocalGraph::view() const {
  return detail::Access::view(detail::erase(offsets_), detail::erase(targets_), detail::Access::weights(block_.rows()));
}

template <class Target>
void LocalGraph::renumber(const Target* targets, runtime::Team& team) {
  const std::size_t arcs = block_.rows().arc_count();
  const OwnIds<Target> own(block_);

  struct alignas(runtime::cache_line) Lane {
    Border border;
  };
  std::vector<Lane> lanes(static_cast<std::size_t>(team.size()));
  team.for_blocks(arcs, block_size, [&](std::size_t begin, std::size_t end, int lane) {
    Border& border = lanes[static_cast<std::size_t>(lane)].border;
    for_cut_arcs(targets, begin, end, own, [&](std::size_t arc) { border.insert(targets[arc]); });
  });
  border_ = std::move(lanes.back().border);
  for (lanes.pop_back(); !lanes.empty(); lanes.pop_back()) border_.insert(lanes.back().border);
  number_nodes();

  targets_ = runtime::Buffer<LocalNode>(arcs);
  LocalNode* const local = targets_.data();
  const auto shift = static_cast<LocalNode>(first_own_ - own.first);
  team.for_blocks(arcs, block_size, [&, targets, local, shift](std::size_t begin, std::size_t end, int /*lane*/) {
    std::transform(targets + begin, targets + end, local + begin,
                   [shift](Target target) { return static_cast<LocalNode>(target) + shift; });
    for_cut_arcs(targets, begin, end, own, [&](std::size_t arc) { local[arc] = border_id(targets[arc]); });
  });
}

void LocalGraph::number_nodes() {
  border_.number();
  const std::span border = border_.nodes();
  if (!border.empty() && border.back() >= block_.target_limit()) block_.check_arcs();
  if (rows_ + border.size() >= pairup::unmatched) {
    throw Error(
        fmt::format("the {} rows from node {} on have {} neighbours elsewhere, and one rank can number only {} "
                    "nodes; use more ranks",
                    rows_, block_.first(), border.size(), pairup::unmatched - 1));
  }
  first_own_ = static_cast<LocalNode>(std::ranges::lower_bound(border, block_.first()) - border.begin());
}

void LocalGraph::pad_offsets(runtime::Team& team) {
  const graph::Offsets own(detail::Access::offsets(block_.rows()));
  offsets_ = runtime::Buffer<std::uint64_t>(rows_ + border_.nodes().size() + 1);
  team.for_blocks(offsets_.size(), block_size, [&](std::size_t begin, std::size_t end, int /*lane*/) {
    for (std::size_t node = begin; node < end; ++node) {
      offsets_[node] = own[std::clamp<std::size_t>(node, first_own(), end_own()) - first_own()];
    }
  });
}

}  // namespace pairup::mpi
