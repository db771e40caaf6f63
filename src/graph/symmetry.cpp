// Looking up each mirror image would miss the cache three times an edge. Instead the arcs that lead upward are dealt
// into buckets by the node that they reach, and each bucket is compared with those nodes' rows, which fit in the cache.
#include "graph/symmetry.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <compare>
#include <numeric>
#include <span>
#include <vector>

#include "graph/csr.hpp"
#include "runtime/buffer.hpp"

namespace pairup::graph {
namespace {

struct Record {
  Node high, low;
  std::uint64_t weight_bits;
  auto operator<=>(const Record&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

template <class Weight>
std::uint64_t bits_of(Weight weight) {
  return std::bit_cast<std::conditional_t<sizeof(Weight) == 4, std::uint32_t, std::uint64_t>>(weight);
}

struct Rows {
  Node first, last;
};

/// Adds the upward arcs of `rows` to their buckets' counts, and returns the number of loops.
template <class Csr>
Arc count_upward(const Csr& csr, Rows rows, unsigned shift, Arc* counts) {
  Arc loops = 0;
  for (Node node = rows.first; node < rows.last; ++node) {
    for (Arc arc = csr.offsets[node], end = csr.offsets[node + 1]; arc < end; ++arc) {
      const auto target = csr.targets[arc];
      counts[target >> shift] += target > node ? 1 : 0;
      loops += target == node ? 1 : 0;
    }
  }
  return loops;
}

/// Hands `take` the upward or the downward arcs of `rows`, in batches that are filled without a branch on direction.
template <bool upward, class Csr, class Take>
void gather(const Csr& csr, Rows rows, Take take) {
  std::array<Record, 256> batch;
  std::size_t held = 0;
  for (Node node = rows.first; node < rows.last; ++node) {
    for (Arc arc = csr.offsets[node], end = csr.offsets[node + 1]; arc < end; ++arc) {
      const auto target = static_cast<Node>(csr.targets[arc]);
      batch[held] = {upward ? target : node, upward ? node : target, bits_of(csr.weights[arc])};
      held += (upward ? target > node : target < node) ? 1 : 0;
      if (held == batch.size()) take(std::span<const Record>(batch.data(), std::exchange(held, 0)));
    }
  }
  take(std::span<const Record>(batch.data(), held));
}

/// Whether each row starts with its arrivals' mirror images, in their order, as sorted rows do.
template <class Csr>
bool rows_start_with(const Csr& csr, Rows rows, std::span<const Record> arrivals, std::vector<Arc>& next) {
  next.resize(rows.last - rows.first);
  for (Node node = rows.first; node < rows.last; ++node) next[node - rows.first] = csr.offsets[node];
  // Reading the rows once in order is far quicker than missing the cache on each of them at random.
  for (Arc arc = csr.offsets[rows.first], end = csr.offsets[rows.last]; arc < end; arc += 8) {
    __builtin_prefetch(csr.targets + arc, 0, 2);
    if constexpr (Csr::weighted) __builtin_prefetch(csr.weights + arc, 0, 2);
  }
  for (const Record& arrival : arrivals) {
    const Arc arc = next[arrival.high - rows.first]++;
    if (arc == csr.offsets[arrival.high + 1] || csr.targets[arc] != arrival.low ||
        bits_of(csr.weights[arc]) != arrival.weight_bits) {
      return false;
    }
  }
  return true;
}

void sort_each_row(std::vector<Record>& records) {
  for (auto first = records.begin(), last = first; first != records.end(); first = last) {
    last = std::find_if(first, records.end(), [high = first->high](const Record& next) { return next.high != high; });
    if (!std::is_sorted(first, last)) std::sort(first, last);
  }
}

struct alignas(runtime::cache_line) Lane {
  std::vector<Arc> next;
  std::vector<Record> arrived, listed;
  std::optional<Record> fault;
};

class Mirror {
 public:
  Mirror(const GraphView& graph, runtime::Team& team) : graph_(graph), team_(team) {
    constexpr Arc arcs_per_bucket = Arc{1} << 15;
    constexpr Arc most_buckets = 1024;
    const Arc wanted = std::clamp<Arc>(graph.arc_count() / arcs_per_bucket, 2, most_buckets);
    while ((graph.node_count() >> shift_) > wanted) ++shift_;
    buckets_ = (graph.node_count() >> shift_) + std::size_t{1};
    parts_ = 4 * static_cast<std::size_t>(team.size());
    deal_upward_arcs();
  }

  std::optional<Asymmetry> find_fault() {
    // If each upward arc has a mirror image of its own and there are no more downward ones, those all have one too.
    const bool balanced = upward_.size() == downward_count_;
    std::optional<Record> fault = first_unmirrored(balanced);
    if (!fault) return std::nullopt;
    if (balanced) fault = first_unmirrored(false);  // a bucket that was passed may hold an earlier one
    return Asymmetry{fault->low, fault->high, upward_.size() == 0 || downward_count_ == 0};
  }

 private:
  /// The parts hold about equally many arcs.
  [[nodiscard]] Node start_of_part(std::size_t part) const {
    if (part == parts_) return graph_.node_count();
    const Arc arc = graph_.arc_count() / parts_ * part;
    Node first = 0;
    for (Node last = graph_.node_count(); first < last;) {
      const Node middle = std::midpoint(first, last);
      graph_.offset(middle) < arc ? first = middle + 1 : last = middle;
    }
    return first;
  }

  /// Within a bucket the records come in the order of their low nodes.
  void deal_upward_arcs() {
    std::vector<std::vector<Arc>> places(parts_);
    std::vector<Arc> loops(parts_);
    team_.for_blocks(parts_, 1, [&](std::size_t part, std::size_t /*end*/, int /*lane*/) {
      const Rows rows{start_of_part(part), start_of_part(part + 1)};
      places[part].resize(buckets_);
      loops[part] =
          visit(graph_, [&](const auto& csr) { return count_upward(csr, rows, shift_, places[part].data()); });
    });
    Arc total = 0;
    for (std::size_t bucket = 0; bucket < buckets_; ++bucket) {
      for (std::vector<Arc>& part : places) total += std::exchange(part[bucket], total);
    }
    downward_count_ = graph_.arc_count() - total - std::accumulate(loops.begin(), loops.end(), Arc{0});
    bucket_starts_ = places.front();
    bucket_starts_.push_back(total);

    upward_ = runtime::Buffer<Record>(total);
    team_.for_blocks(parts_, 1, [&](std::size_t part, std::size_t /*end*/, int /*lane*/) {
      const auto deal = [records = upward_.data(), next = places[part].data(), shift = shift_,
                         total](std::span<const Record> batch) {
        for (const Record& record : batch) {
          const Arc place = next[record.high >> shift]++;
          records[place] = record;
          __builtin_prefetch(records + std::min(place + 8, total), 1, 2);
        }
      };
      const Rows rows{start_of_part(part), start_of_part(part + 1)};
      visit(graph_, [&](const auto& csr) { gather<true>(csr, rows, deal); });
    });
  }

  std::optional<Record> first_unmirrored(bool only_upward) {
    std::vector<Lane> lanes(static_cast<std::size_t>(team_.size()));
    team_.for_blocks(buckets_, 1, [&](std::size_t bucket, std::size_t /*end*/, int index) {
      Lane& lane = lanes[static_cast<std::size_t>(index)];
      if (lane.fault) return;  // a lane takes its buckets in rising order
      const Rows rows{static_cast<Node>(bucket << shift_),
                      static_cast<Node>(std::min<std::size_t>((bucket + 1) << shift_, graph_.node_count()))};
      const std::span<const Record> arrivals(upward_.data() + bucket_starts_[bucket],
                                             upward_.data() + bucket_starts_[bucket + 1]);
      const auto in_order = [&](const auto& csr) { return rows_start_with(csr, rows, arrivals, lane.next); };
      if (!only_upward || !visit(graph_, in_order)) lane.fault = compare_sorted(rows, arrivals, lane);
    });
    std::optional<Record> first;
    for (const Lane& lane : lanes) {
      if (lane.fault && (!first || *lane.fault < *first)) first = lane.fault;
    }
    return first;
  }

  /// The least record that is among the arrivals more or less often than among the downward arcs of `rows`.
  std::optional<Record> compare_sorted(Rows rows, std::span<const Record> arrivals, Lane& lane) const {
    lane.next.assign(rows.last - rows.first, 0);
    for (const Record& record : arrivals) ++lane.next[record.high - rows.first];
    std::exclusive_scan(lane.next.begin(), lane.next.end(), lane.next.begin(), Arc{0});
    lane.arrived.resize(arrivals.size());
    for (const Record& record : arrivals) lane.arrived[lane.next[record.high - rows.first]++] = record;
    sort_each_row(lane.arrived);

    lane.listed.clear();
    const auto keep = [&lane](std::span<const Record> batch) {
      lane.listed.insert(lane.listed.end(), batch.begin(), batch.end());
    };
    visit(graph_, [&](const auto& csr) { gather<false>(csr, rows, keep); });
    sort_each_row(lane.listed);

    const auto [arrived, listed] = std::ranges::mismatch(lane.arrived, lane.listed);
    if (arrived == lane.arrived.end()) return listed == lane.listed.end() ? std::nullopt : std::optional(*listed);
    return listed == lane.listed.end() ? *arrived : std::min(*arrived, *listed);
  }

  const GraphView& graph_;
  runtime::Team& team_;
  unsigned shift_ = 0;  // a node's bucket is node >> shift_
  std::size_t buckets_ = 0;
  std::size_t parts_ = 0;
  runtime::Buffer<Record> upward_;
  std::vector<Arc> bucket_starts_;
  Arc downward_count_ = 0;
};

}  // namespace

std::optional<Asymmetry> find_asymmetry(const GraphView& graph, runtime::Team& team) {
  return Mirror(graph, team).find_fault();
}

}  // namespace pairup::graph
