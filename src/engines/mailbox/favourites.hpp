// The start for graphs where most nodes have several heaviest neighbours, of a weight that their neighbours share.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

#include "engines/mailbox/mailboxes.hpp"
#include "engines/mailbox/rows.hpp"

namespace pairup::engines::mailbox {

/// Prefetches the weights of rows to come a little at each step of other work, which keeps the memory busy throughout.
class Lookahead {
 public:
  Lookahead(const Rows& rows, graph::Arc begin, graph::Arc arcs, std::size_t steps)
      : next_(rows.weight_address(begin)), stride_((rows.weight_address(begin + arcs) - next_) / steps) {}

  void step() {
    for (std::size_t line = 0; line < 4; ++line) prefetch(next_ + line * stride_ / 4);
    next_ += stride_;
  }

 private:
  std::uintptr_t next_;
  std::size_t stride_;
};

/// The arcs of some consecutive rows that have the top score of the first few. They are marked in one flat pass, which
/// reads only the graph, and among them the order is by id alone.
class Favourites {
 public:
  /// At most `most_rows`. Throws Error for a bad offset, id or weight.
  void find(const Rows& rows, Range nodes, Requests& scratch);

  /// Calls ask(request) for each node in turn with the best that would be accepted, or else pass(node).
  /// With `stream` it also prefetches the rows that follow.
  template <class Target, class Schedule, class Ask, class Pass>
  [[gnu::noinline]] void each(const Rows& rows, const Mailboxes<Schedule> mailboxes, bool stream, Ask ask,
                              Pass pass) const {
    const graph::Offsets offsets = rows.offsets;
    const auto* const targets = static_cast<const Target*>(detail::Access::targets(rows.graph).data);
    const auto first_id = static_cast<Node>(rows.first_id);
    const std::uint8_t* const marks = marks_.data();
    const Request any = Request::of(unmatched, 0, score_);
    const graph::Arc base = offsets[nodes_.first];
    graph::Arc end = base;
    Lookahead ahead(rows, offsets[nodes_.last], stream ? offsets[nodes_.last] - base : 0, nodes_.size());
    for (Node node = nodes_.first, last = nodes_.last; node < last; ++node) {
      const graph::Arc begin = std::exchange(end, offsets[node + 1]);
      ahead.step();
      const auto to = [&](Node target) { return Request{any.head | ~node, any.tail | target}; };
      Node choice = unmatched;
      for (graph::Arc arc = begin; arc < end; arc += arcs_in_word) {
        const auto target_of = [&](std::uint64_t word) {
          return static_cast<Node>(targets[arc + static_cast<unsigned>(std::countr_zero(word)) / 2]) - first_id;
        };
        const std::uint64_t word = marks_of(marks, arc - base, end - arc);
        std::uint64_t higher = word & higher_bits;
        while (higher != 0 && target_of(higher) == node) higher &= higher - 1;
        if (higher != 0) [[unlikely]] {
          choice = unmatched;
          break;
        }
        for (std::uint64_t equal = word & ~higher_bits; equal != 0; equal &= equal - 1) {
          const Node target = target_of(equal);
          if (target < choice && mailboxes.accepts(to(target)) && target != node) choice = target;
        }
      }
      if (choice != unmatched) [[likely]] {
        ask(to(choice));
      } else if (begin != end) {
        pass(node);
      }
    }
  }

 private:
  static constexpr std::uint64_t higher_bits = 0xaaaaaaaaaaaaaaaa;
  /// As many as any eight bytes hold whole.
  static constexpr graph::Arc arcs_in_word = 29;

  static std::uint64_t marks_of(const std::uint8_t* marks, graph::Arc first, graph::Arc count) {
    std::uint64_t word = 0;
    std::memcpy(&word, marks + first / 4, sizeof word);
    if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
    return word >> (first % 4 * 2) & ((std::uint64_t{1} << (2 * std::min(count, arcs_in_word))) - 1);
  }

  Range nodes_{};
  Score score_ = 0;
  std::vector<std::uint8_t> marks_;
};

}  // namespace pairup::engines::mailbox
