// For neighbours that are anywhere: all nodes ask before any asks again, so that those who do can rule out the most.
// They go in batches, whose cache misses overlap, and the lanes share the dropped through the ready queue.
#include <algorithm>
#include <array>
#include <bit>

#include "engines/mailbox/plans/plans.hpp"
#include "runtime/radix_sort.hpp"
#include "runtime/ready_queue.hpp"

namespace pairup::engines::mailbox {
namespace {

/// Sorts just well enough to choose the order of work: by the highest bits of key_of(node), which is at most
/// `greatest`.
template <int digit_bits, class KeyOf>
void order_roughly(std::vector<Node>& nodes, std::vector<Node>& spare, std::uint32_t greatest, KeyOf key_of) {
  if (nodes.size() < 1U << digit_bits) return;
  const int shift = std::max(0, static_cast<int>(std::bit_width(greatest)) - digit_bits);
  spare.resize(nodes.size());
  runtime::sort_by_digit<digit_bits>(std::span(nodes), spare.data(), [=](Node node) { return key_of(node) >> shift; });
  nodes.swap(spare);
}

template <class Schedule>
class Lane {
 public:
  using Queue = runtime::ReadyQueue<Schedule>;

  /// `first_keys` is for the key of each node's first request, or empty.
  Lane(Crew& crew, int lane, Queue& queue, std::span<std::uint32_t> first_keys)
      : crew_(crew), handler_(crew.handler(lane)), queue_(queue), first_keys_(first_keys) {}

  /// Takes over one of the queue's units.
  void start(Range nodes) {
    ++units_;
    crew_.for_batches(nodes.first, nodes.last, [&](Range batch) { handler_.ask_first(batch, dropped_, first_keys_); });
  }

  /// The lane's units stand for all the nodes that it drops, so it keeps them until it has none.
  void settle() {
    std::array<Node, most_rows> room;
    const std::span taken(room.data(), crew_.batch);
    auto taker = queue_.taker();
    const bool batches_misses = !crew_.outlook.cached && !crew_.outlook.long_rows;
    for (std::size_t count = 0;;) {
      if (dropped_.size() > crew_.batch) {
        put_in_order();
        queue_.push(dropped_);
        dropped_.clear();
        count = queue_.try_take(taker, taken);
      } else {
        // Too few to share or to batch, as in a chain of drops.
        handler_.settle(dropped_);
        dropped_.clear();
        if (units_ != 0) queue_.finish(std::exchange(units_, 0));
        count = queue_.take(taker, taken, crew_.team);
        if (count == 0) return;
      }
      for (; count != 0; count = queue_.try_take(taker, taken)) {
        units_ += count;
        batches_misses ? handler_.ask_again(taken.first(count), dropped_) : handler_.settle(taken.first(count));
      }
    }
  }

 private:
  void put_in_order() {
    if (!first_keys_.empty()) {
      // Long rows are dear to read again, so the nodes that are likely to end with the heaviest edges go first.
      const auto key_of = [keys = first_keys_](Node node) { return keys[node]; };
      const auto ends = std::ranges::minmax(dropped_, {}, key_of);
      order_roughly<7>(dropped_, spare_, key_of(ends.max) - key_of(ends.min),
                       [key_of, top = key_of(ends.max)](Node node) { return top - key_of(node); });
    } else if (!crew_.outlook.cached) {
      // The rows are then read in one pass through memory.
      order_roughly<11>(dropped_, spare_, crew_.rows.graph.node_count() - 1, std::identity());
    }
  }

  Crew& crew_;
  Handler& handler_;
  Queue& queue_;
  std::span<std::uint32_t> first_keys_;
  std::size_t units_ = 0;
  std::vector<Node> dropped_, spare_;
};

template <class Schedule>
void run_waves(Crew& crew) {
  const std::vector<Node> cuts = crew.blocks();
  const std::size_t blocks = cuts.size() - 1;
  runtime::ReadyQueue<Schedule> queue(blocks);
  alignas(runtime::cache_line) std::size_t next = 0;
  const auto keys = crew.outlook.long_rows ? runtime::Buffer<std::uint32_t>(crew.rows.graph.node_count())
                                           : runtime::Buffer<std::uint32_t>();
  crew.team.run([&](int index) {
    Lane<Schedule> lane(crew, index, queue, keys.span());
    for (std::size_t block = 0; (block = crew.team.deal(next, 1)) < blocks;) lane.start({cuts[block], cuts[block + 1]});
    lane.settle();
  });
}

}  // namespace

void run_in_waves(Crew& crew) {
  crew.open_all();
  crew.team.observed() ? run_waves<runtime::Observed>(crew) : run_waves<runtime::Unobserved>(crew);
}

}  // namespace pairup::engines::mailbox
