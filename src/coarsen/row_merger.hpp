// The arcs of one cluster, sorted by their coarse targets and summed.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <pairup/graph.hpp>
#include <vector>

#include "coarsen/sums.hpp"
#include "runtime/radix_sort.hpp"
#include "runtime/short_sorts.hpp"

namespace pairup::coarsening {

struct SumOverflow {
  Node target;
};

/// One for each lane. `Sum` is double or int64_t.
template <class Sum>
class RowMerger {
 public:
  /// Rows up to `short_row` are sorted by counting. From `long_row` on, they are condensed as they are gathered.
  /// With `may_spread`, there is memory for a sum for each coarse node.
  RowMerger(Node coarse_nodes, std::size_t short_row, std::size_t long_row, bool may_spread)
      : coarse_nodes_(coarse_nodes),
        short_row_(coarse_nodes <= INT32_MAX ? std::min(short_row, runtime::most_sorted) : 0),
        // Reading off the sums takes a step for each 64 coarse nodes, and counting one for each 8 pairs of arcs.
        least_spread_(may_spread && short_row != 0
                          ? std::max<std::size_t>(coarse_nodes / 192, std::min<std::size_t>(coarse_nodes / 32, 96))
                          : SIZE_MAX),
        limit_(long_row) {}

  /// Makes sure that there is room for this many more.
  void reserve(std::size_t more) {
    if (size + more + runtime::sort_slack <= targets.size()) [[likely]] {
      return;
    }
    if (size > limit_) shrink();
    if (size + more + runtime::sort_slack <= targets.size()) return;
    targets.resize(size + more + runtime::sort_slack + size / 2);
    weights.resize(targets.size());
  }

  /// Writes the row, which must have room for `size` arcs and the sorts' slack, and returns its length. Throws
  /// SumOverflow.
  std::size_t finish(Node* row_targets, Sum* row_weights) {
    const std::size_t count = std::exchange(size, 0);
    if (count > least_spread_) {
      if (const auto length = sum_by_target(count, row_targets, row_weights)) return *length;
    } else if (count <= short_row_) {
      const auto rank = coarse_nodes_ <= 1U << 16 ? sorts_.rank_small_keys : sorts_.rank_keys;
      rank(reinterpret_cast<const std::int32_t*>(targets.data()), count, ranks_.data());
      if (const auto length = sum_by_rank(count, row_targets, row_weights)) return *length;
    }
    sort(count);
    std::size_t length = 0;
    for_runs(count, [&](Node target, std::span<const Sum> terms) {
      const std::optional<Sum> sum = terms.size() == 1 ? terms[0] + 0 : sum_of(terms);
      if (!sum) throw SumOverflow{target};
      row_targets[length] = target;
      row_weights[length++] = *sum;
    });
    return length;
  }

  std::vector<Node> targets;
  std::vector<Sum> weights;
  std::size_t size = 0;

 private:
  struct Item {
    std::uint64_t key;
    Sum weight;
  };

  /// Equal targets have equal ranks, so each rank takes their sum. Nothing if one may be rounded or overflow.
  std::optional<std::size_t> sum_by_rank(std::size_t count, Node* row_targets, Sum* row_weights) {
    const Node* const from = targets.data();
    const Sum* const terms = weights.data();
    bool exact = true;
    for (std::size_t at = 0; at < count; ++at) {
      const auto rank = static_cast<std::size_t>(ranks_[at]);
      past_ranked_[rank] = from[at] + 1;
      exact &= by_rank_[rank].add(terms[at]);
    }
    std::size_t length = 0;
    for (std::size_t rank = 0; rank < count; ++rank) {
      const Node past = std::exchange(past_ranked_[rank], 0);
      row_targets[length] = past - 1;
      row_weights[length] = std::exchange(by_rank_[rank], {}).value();
      length += past != 0 ? 1 : 0;
    }
    return exact ? std::optional(length) : std::nullopt;
  }

  /// The same for a row that has a good share of all the coarse nodes.
  std::optional<std::size_t> sum_by_target(std::size_t count, Node* row_targets, Sum* row_weights) {
    by_target_.resize(coarse_nodes_);
    present_.resize(coarse_nodes_ / 64 + 1);
    const Node* const from = targets.data();
    const Sum* const terms = weights.data();
    QuickSum<Sum>* const sums = by_target_.data();
    std::uint64_t* const present = present_.data();
    bool exact = true;
    const auto mark = [&](std::size_t at) { present[from[at] / 64] |= std::uint64_t{1} << from[at] % 64; };
    // From four places in turn, since neighbours often share a word, and each would wait for the last.
    const std::size_t part = count / 4;
    for (std::size_t at = 0; at < part; ++at) mark(at), mark(at + part), mark(at + 2 * part), mark(at + 3 * part);
    for (std::size_t at = 4 * part; at < count; ++at) mark(at);
    for (std::size_t at = 0; at < count; ++at) exact &= sums[from[at]].add(terms[at]);
    const std::size_t length = sorts_.take_bits(present, present_.size(), count, row_targets);
    for (std::size_t at = 0; at < length; ++at) row_weights[at] = std::exchange(sums[row_targets[at]], {}).value();
    return exact ? std::optional(length) : std::nullopt;
  }

  void sort(std::size_t count) {
    if (items_.size() < 2 * count) items_.resize(2 * count);
    Item *items = items_.data(), *spare = items + count;
    for (std::size_t at = 0; at < count; ++at) items[at] = {targets[at], weights[at]};
    runtime::radix_sort(items, spare, count, 0, static_cast<unsigned>(std::bit_width(coarse_nodes_)));
    for (std::size_t at = 0; at < count; ++at)
      targets[at] = static_cast<Node>(items[at].key), weights[at] = items[at].weight;
  }

  template <class Body>
  void for_runs(std::size_t count, Body body) {
    for (std::size_t first = 0, last = 0; first < count; first = last) {
      while (++last < count && targets[last] == targets[first]) continue;
      body(targets[first], std::span<const Sum>(&weights[first], last - first));
    }
  }

  /// So that a huge cluster takes memory by its coarse neighbours, not by its arcs.
  void shrink() {
    const std::size_t count = std::exchange(size, 0);
    sort(count);
    for_runs(count, [&](Node target, std::span<const Sum> terms) {
      condense(terms, [&](Sum term) {
        targets[size] = target;
        weights[size++] = term;
      });
    });
    limit_ = std::max(limit_, 2 * size);
  }

  Node coarse_nodes_;
  std::size_t short_row_, least_spread_, limit_;
  runtime::ShortSorts sorts_ = runtime::short_sorts();
  std::array<std::int32_t, runtime::most_sorted + runtime::sort_slack> ranks_{};
  std::array<Node, runtime::most_sorted> past_ranked_{};  // each rank's target and 1, or 0
  std::array<QuickSum<Sum>, runtime::most_sorted> by_rank_{};
  std::vector<QuickSum<Sum>> by_target_;
  std::vector<std::uint64_t> present_;
  std::vector<Item> items_;
};

}  // namespace pairup::coarsening
