// A start for nodes that have several heaviest neighbours, their favourites. In a batch most would ask the same few.
#pragma once

#include <algorithm>

#include "engines/mailbox/courier.hpp"
#include "engines/mailbox/lookahead.hpp"
#include "engines/mailbox/marks.hpp"

namespace pairup::engines::mailbox {

class Favourites {
 public:
  /// Marks the arcs that tie with the best of the first few rows. Reads only the graph.
  void find(const Rows& rows, Range nodes) {
    constexpr Node sampled_rows = 4;
    Requests first;
    first.size = 0;
    if (!rows.first_choices(nodes.first, nodes.first + std::min(nodes.size(), sampled_rows), first))
      throw UnsoundRows();
    Score top = rows.scale.least();
    for (std::size_t at = 0; at < first.size; ++at) top = std::max(top, first[at].score());
    marks_.find(rows, nodes, top);
  }

  /// Each of those nodes in turn asks the lowest of its favourites that would keep it, or else counts as dropped.
  /// The courier must be alone. With `stream` it also prefetches the rows that follow.
  template <class Schedule>
  void ask(const Rows& rows, Courier<Schedule>& courier, bool stream) const {
    marks_.read(rows, [&](const auto reader) { ask(rows, reader, courier, stream); });
  }

 private:
  template <class Reader, class Schedule>
  [[gnu::noinline]] void ask(const Rows& rows, const Reader reader, Courier<Schedule>& courier, bool stream) const {
    const Mailboxes<Schedule> mailboxes = courier.mailboxes();
    const Range nodes = marks_.nodes();
    const Range targets = courier.reach.targets;
    const graph::Offsets offsets = rows.offsets;
    const Request blank = Request::of(unmatched, 0, marks_.score());
    const bool any_higher = marks_.any_higher();
    const bool all_equal = marks_.all_equal();
    Lookahead ahead(rows, nodes, stream, nodes.size());
    for (Node node = nodes.first; node < nodes.last; ++node) {
      ahead.step();
      const graph::Arc begin = offsets[node];
      const graph::Arc end = offsets[node + std::size_t{1}];
      if (any_higher && reader.outdone(node, begin, end)) [[unlikely]] {
        courier.dropped.push_back(node);
        continue;
      }
      const auto to = [&](Node target) { return Request{blank.head | ~node, blank.tail | target}; };
      Node choice = unmatched;
      const auto consider = [&](Node target) {
        if (target < choice && mailboxes.accepts(to(target)) && target != node) choice = target;
      };
      const bool all_tied = all_equal ? reader.each(begin, end, consider) : reader.each_equal(begin, end, consider);
      if (targets.contains(choice)) [[likely]] {
        const std::uint64_t loser = mailboxes.replace_alone(to(choice));
        if (loser != 0) courier.dropped.push_back(node_in(loser));
      } else if (choice != unmatched) {
        courier.hold_back(to(choice));
      } else if (!all_tied) {
        courier.dropped.push_back(node);
      }
    }
  }

  Marks marks_;
};

}  // namespace pairup::engines::mailbox
