// Each lane merges a block of coarse rows in its cache, learns where they go, and copies them there.
#include <fmt/format.h>

#include <memory>
#include <pairup/error.hpp>

#include "coarsen/coarsen.hpp"
#include "coarsen/row_merger.hpp"
#include "graph/arrays.hpp"
#include "graph/csr.hpp"
#include "runtime/concatenate.hpp"
#include "runtime/prefetch.hpp"

namespace pairup::coarsening {
namespace {

using graph::Arc;

template <class Sum>
struct alignas(runtime::cache_line) Lane {
  RowMerger<Sum> row;
};

template <class Sum>
struct Block {
  std::vector<Node> targets;
  std::vector<Sum> weights;
};

template <class Csr, class Sum = std::conditional_t<std::is_integral_v<typename Csr::Weight>, std::int64_t, double>>
class Contraction {
 public:
  Contraction(const Csr& csr, const Clusters& clusters, const graph::NodeNumbers& fine_weights, bool loops)
      : csr_(csr),
        clusters_(clusters),
        fine_weights_(fine_weights),
        loops_(loops),
        count_(static_cast<Node>(clusters.first.size())),
        prefetched_(std::min<Arc>(3 * csr.arcs / (2 * Arc{csr.nodes} + 1) + 1, 192)) {}

  Level run(runtime::Team& team, const Tuning& tuning) {
    // Room for every fine arc. What is not used is never touched, and so takes no memory.
    *arrays_ = {runtime::Buffer<Arc>(count_ + std::size_t{1}), runtime::Buffer<Node>(csr_.arcs),
                runtime::Buffer<Sum>(csr_.arcs)};
    node_weights_.resize(count_);
    const auto lane_count = static_cast<std::size_t>(team.size());
    const bool may_spread = 4 * lane_count * count_ <= csr_.arcs;
    std::vector<Lane<Sum>> lanes(lane_count, {{count_, tuning.short_row, tuning.long_row, may_spread}});
    arrays_->offsets[0] = 0;
    const Arc arcs = runtime::concatenate<Block<Sum>>(
        team, count_, tuning.block * count_ / (csr_.arcs + csr_.nodes + 1) + 1,
        [&](Node first, Node last, int lane, Block<Sum>& rows) {
          return merge_rows(first, last, lanes[lane].row, rows);
        },
        [&](Node first, Node last, const Block<Sum>& rows, runtime::Extent to) { store_rows(first, last, rows, to); });
    const GraphView view(arrays_->offsets.span(), arrays_->targets.span().first(arcs),
                         arrays_->weights.span().first(arcs));
    return {detail::Access::graph(view, arrays_), std::move(node_weights_)};
  }

 private:
  /// A cluster's second member may be anywhere.
  void prefetch_ahead(Node coarse) const {
    const auto second_of = [&](std::size_t lead) {
      const Node first = clusters_.first[std::min<std::size_t>(coarse + lead, count_ - 1)];
      return first == unmatched ? 0 : std::min(clusters_.next[first], csr_.nodes - 1);
    };
    const Node far = second_of(12);
    runtime::prefetch(csr_.offsets.address(far));
    runtime::prefetch(&clusters_.next[far]);
    const Node near = second_of(4);
    const Arc begin = csr_.offsets[near];
    // As many for every row, which is quicker than finding its end.
    for (Arc arc = begin; arc < begin + prefetched_; arc += 16) {
      const auto fetch = [](const auto* array, Arc at) {
        runtime::prefetch(reinterpret_cast<std::uintptr_t>(array) + at * sizeof *array);
      };
      fetch(csr_.targets, arc);
      if constexpr (Csr::weighted) fetch(csr_.weights, arc), fetch(csr_.weights, arc + 8);
    }
  }

  /// Returns false if its node weights overflow.
  bool gather(Node coarse, RowMerger<Sum>& row) {
    const Csr csr = csr_;
    const Node* const map = clusters_.map.data();
    const Node dropped = loops_ ? unmatched : coarse;
    std::int64_t weight = 0;
    bool fits = true;
    for (Node node = clusters_.first[coarse]; node != unmatched; node = clusters_.next[node]) {
      fits &= !__builtin_add_overflow(weight, fine_weights_[node], &weight);
      const Arc begin = csr.offsets[node], end = csr.offsets[node + std::size_t{1}];
      row.reserve(end - begin);
      Node* const targets = row.targets.data();
      Sum* const weights = row.weights.data();
      std::size_t size = row.size;
      for (Arc arc = begin; arc < end; ++arc) {
        const Node target = targets[size] = map[csr.targets[arc]];
        weights[size] = csr.weights[arc];
        size += target != dropped ? 1 : 0;
      }
      row.size = size;
    }
    node_weights_[coarse] = weight;
    return fits;
  }

  /// Returns how many arcs they have.
  std::size_t merge_rows(Node first, Node last, RowMerger<Sum>& row, Block<Sum>& rows) {
    std::size_t size = 0;
    Node coarse = first;
    try {
      for (; coarse < last; ++coarse) {
        prefetch_ahead(coarse);
        if (!gather(coarse, row))
          throw Error(fmt::format("the node weights in coarse node {} add up to more than an int64_t holds", coarse));
        if (size + row.size + runtime::sort_slack > rows.targets.size()) {
          rows.targets.resize(size + size / 2 + row.size + runtime::sort_slack);
          rows.weights.resize(rows.targets.size());
        }
        size += row.finish(&rows.targets[size], &rows.weights[size]);
        arrays_->offsets[coarse + std::size_t{1}] = size;
      }
    } catch (const SumOverflow& overflow) {
      throw Error(fmt::format("the sum of the weights between coarse nodes {} and {} overflows {}", coarse,
                              overflow.target, std::is_integral_v<Sum> ? "an int64_t" : "a double"));
    }
    return size;
  }

  void store_rows(Node first, Node last, const Block<Sum>& rows, runtime::Extent to) const {
    for (Arc& offset : arrays_->offsets.span().subspan(first + std::size_t{1}, last - first)) offset += to.start;
    std::copy_n(rows.targets.data(), to.size, arrays_->targets.data() + to.start);
    std::copy_n(rows.weights.data(), to.size, arrays_->weights.data() + to.start);
  }

  const Csr csr_;
  const Clusters& clusters_;
  const graph::NodeNumbers& fine_weights_;
  const bool loops_;
  const Node count_;
  const Arc prefetched_;  // of each second row
  const std::shared_ptr<graph::Arrays<Sum>> arrays_ = std::make_shared<graph::Arrays<Sum>>();
  std::vector<std::int64_t> node_weights_;
};

}  // namespace

Level contract(const GraphView& graph, Clusters clusters, const graph::NodeNumbers& node_weights, bool loops,
               runtime::Team& team, const Tuning& tuning) {
  Level level = graph::visit(graph, [&]<class Csr>(const Csr& csr) {
    return Contraction<Csr>(csr, clusters, node_weights, loops).run(team, tuning);
  });
  level.map = std::move(clusters.map);
  return level;
}

}  // namespace pairup::coarsening
