// What a node does, for a batch of nodes at a time:
//
//   start():      it asks its heaviest neighbour.
//   post():       the neighbour keeps the better of that request and the one it holds, and drops the other.
//   ask_again():  a node that was dropped asks the heaviest neighbour that would keep it, or stops if there is none.
//
// When no dropped node is left, each node holds the request of the one that holds its own, and those two are a pair.
#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <span>
#include <vector>

#include "engines/mailbox/lookahead.hpp"
#include "engines/mailbox/mailboxes.hpp"
#include "engines/mailbox/marks.hpp"
#include "engines/mailbox/rows.hpp"
#include "engines/mailbox/shortlists.hpp"

namespace pairup::engines::mailbox {

/// How a lane may post for now.
struct Reach {
  Range targets;  ///< Requests to any other node are held back.
  bool alone;     ///< No other lane posts to these.
  bool far;       ///< Neighbours are far apart in memory, so their mailboxes are worth a prefetch.
  bool in_turn;   ///< Each node posts before the next chooses, as the nodes of a batch would often choose alike.
};

/// One lane's. A node is in one place at a time: in a mailbox, or with one lane, or in the ready queue.
template <class Schedule>
class Handler {
 public:
  Handler(const Rows& rows, Mailboxes<Schedule> mailboxes, Shortlists& shortlists)
      : rows_(rows), mailboxes_(mailboxes), shortlists_(shortlists) {}

  /// At most `most_rows` nodes, as in the next two.
  void start(Range nodes) {
    choose_first(nodes);
    post_all();
  }

  /// A start in two halves, for nodes with several heaviest neighbours. This half reads only the graph.
  void find_favourites(Range nodes) {
    constexpr Node sampled_rows = 4;
    choose_first({nodes.first, nodes.first + std::min(nodes.size(), sampled_rows)});
    Score top = rows_.scale.least();
    for (std::size_t at = 0; at < requests_.size; ++at) top = std::max(top, requests_[at].score());
    favourites_.find(rows_, nodes, top);
  }

  /// Each of those nodes in turn asks the lowest of its favourites that would keep it, or else counts as dropped.
  /// With `stream` it also prefetches the rows that follow.
  void ask_favourites(bool stream) {
    favourites_.read(rows_, [&](const auto reader) { ask_favourites(reader, stream); });
  }

  void ask_again(std::span<const Node> nodes) {
    for (std::span<const Scan> left = plan_scans(nodes); !left.empty();) {
      requests_.size = 0;
      left = left.subspan(rows_.sift(left, requests_));
      if (reach.in_turn) {
        ask_in_turn();
      } else {
        strike_refused();
        keep_best_of_each();
        post_all();
      }
    }
    for (const Node node : long_rows_) ask_from_shortlist(node);
    long_rows_.clear();
  }

  /// What the nodes of the last start() asked.
  [[nodiscard]] const Requests& first_requests() const { return requests_; }

  Reach reach{};
  bool all_have_asked = false;  ///< Whether every node in `dropped` has had a request refused.
  std::vector<Node> dropped;       ///< Nodes that have to ask again.
  std::vector<Request> held_back;  ///< Requests beyond reach.

 private:
  /// How many requests ahead a mailbox is prefetched.
  static constexpr std::size_t lead = 32;
  static_assert(lead <= Requests::slack);

  /// A node's mate will be at least as good as any request that it has held.
  [[nodiscard]] Score floor_of(std::uint64_t head) const { return std::max(score_in(head), rows_.scale.least()); }

  void choose_first(Range nodes) {
    requests_.size = 0;
    if (!rows_.first_choices(nodes.first, nodes.last, requests_)) throw UnsoundRows();
  }

  template <class Reader>
  [[gnu::noinline]] void ask_favourites(const Reader reader, bool stream) {
    const Mailboxes<Schedule> mailboxes = mailboxes_;
    const Range nodes = favourites_.nodes();
    const Range targets = reach.targets;
    const graph::Offsets offsets = rows_.offsets;
    const Request blank = Request::of(unmatched, 0, favourites_.score());
    const bool any_higher = favourites_.any_higher();
    const bool all_equal = favourites_.all_equal();
    Lookahead ahead(rows_, nodes, stream, nodes.size());
    for (Node node = nodes.first; node < nodes.last; ++node) {
      ahead.step();
      const graph::Arc begin = offsets[node];
      const graph::Arc end = offsets[node + std::size_t{1}];
      if (any_higher && reader.outdone(node, begin, end)) [[unlikely]] {
        dropped.push_back(node);
        continue;
      }
      const auto to = [&](Node target) { return Request{blank.head | ~node, blank.tail | target}; };
      Node choice = unmatched;
      const auto consider = [&](Node target) {
        if (target < choice && mailboxes.accepts(to(target)) && target != node) choice = target;
      };
      const bool all_tied = all_equal ? reader.each(begin, end, consider) : reader.each_equal(begin, end, consider);
      if (targets.contains(choice)) [[likely]] {
        if (const std::uint64_t loser = mailboxes.replace_alone(to(choice)); loser != 0)
          dropped.push_back(node_in(loser));
      } else if (choice != unmatched) {
        hold_back(to(choice));
      } else if (!all_tied) {
        dropped.push_back(node);
      }
    }
  }

  [[gnu::noinline]] std::span<const Scan> plan_scans(std::span<const Node> nodes) {
    const Mailboxes<Schedule> mailboxes = mailboxes_;
    const graph::Offsets offsets = rows_.offsets;
    const Score least = rows_.scale.least();
    if (reach.far) {
      for (const Node node : nodes) {
        __builtin_prefetch(offsets.address(node));
        mailboxes.prefetch(node);
      }
    }
    const graph::Arc spent = all_have_asked ? 1 : 0;  // so a leaf has no one left to ask
    graph::Arc arcs = 0;
    Scan* scan = scans_.data();
    for (const Node node : nodes) {
      const graph::Arc begin = offsets[node];
      const graph::Arc length = offsets[node + std::size_t{1}] - begin;
      *scan = {begin, std::max(score_in(mailboxes.glance(node)), least), length, node};
      scan += length > spent;
      arcs += length;
    }
    std::span<Scan> scans(scans_.data(), scan);

    scanned_ += arcs;
    if (const bool counted = scanned_ > shortlists_.allowance(); counted || arcs > Requests::capacity) {
      const auto has_shortlist = [&](const Scan& row) {
        if ((!counted && row.length <= Requests::capacity) || !shortlists_.takes_over(row.begin, row.length))
          return false;
        long_rows_.push_back(static_cast<Node>(row.node));
        return true;
      };
      scans = {scans.begin(), std::remove_if(scans.begin(), scans.end(), has_shortlist)};
    }
    // Back to back, so that the misses in the page table overlap.
    if (reach.far) {
      for (const Scan& row : scans) {
        prefetch(rows_.target_address(row.begin));
        prefetch(rows_.weight_address(row.begin));
        prefetch(rows_.target_address(row.begin + row.length - 1));
        prefetch(rows_.weight_address(row.begin + row.length - 1));
      }
    }
    return scans;
  }

  /// Calls body(request) on each of the batch, which it may overwrite as far as it has got.
  template <class Body>
  void for_each_request(const Mailboxes<Schedule> mailboxes, Body body) {
    const std::size_t size = requests_.size;
    std::size_t at = 0;
    if (reach.far) {
      for (std::size_t next = 0; next < std::min(lead, size); ++next) mailboxes.prefetch(requests_[next].target());
      for (; at + lead < size; ++at) {
        mailboxes.prefetch(requests_[at + lead].target());
        body(requests_[at]);
      }
    }
    for (; at < size; ++at) body(requests_[at]);
  }

  [[gnu::noinline]] void strike_refused() {
    const Mailboxes<Schedule> mailboxes = mailboxes_;
    std::size_t kept = 0;
    for_each_request(mailboxes, [&](Request request) {
      requests_.set(kept, request);
      kept += mailboxes.may_accept(request);
    });
    requests_.size = kept;
  }

  /// With arithmetic in place of branches, which would be mispredicted about once an arc.
  [[gnu::noinline]] void keep_best_of_each() {
    const Mailboxes<Schedule> mailboxes = mailboxes_;
    Request best{};
    std::size_t kept = 0;
    for (std::size_t at = 0, size = requests_.size; at < size; ++at) {
      const Request request = requests_[at];
      if (!mailboxes.accepts(request)) [[unlikely]] {
        continue;
      }
      const bool new_asker = request.asker() != best.asker();
      const std::uint64_t take = 0 - static_cast<std::uint64_t>(new_asker | goes_before(request, best));
      best.head ^= (best.head ^ request.head) & take;
      best.tail ^= (best.tail ^ request.tail) & take;
      kept += new_asker;
      requests_.set(kept - 1, best);
    }
    requests_.size = kept;
  }

  [[gnu::noinline]] void ask_in_turn() {
    Requests& batch = requests_;
    const Mailboxes<Schedule> mailboxes = mailboxes_;
    std::fill_n(batch.tails + batch.size, lead, 0);
    batch.heads[batch.size] = 0;  // from no asker, so it ends the last row
    for (std::size_t at = 0, size = batch.size; at < size;) {
      const Node asker = batch[at].asker();
      Request best{};
      std::uint64_t bar = 1;
      do {
        const Request request = batch[at];
        mailboxes.prefetch(batch[at + lead].target());
        const std::uint64_t hope = request.head & (0 - static_cast<std::uint64_t>(mailboxes.may_accept(request)));
        if (hope >= bar) [[unlikely]] {
          if (goes_before(request, best) && mailboxes.accepts(request)) bar = (best = request).head;
        }
      } while (batch[++at].asker() == asker);
      if (best.head != 0) post(best);
    }
  }

  [[gnu::noinline]] void ask_from_shortlist(Node node) {
    Shortlist& list = shortlists_.of(rows_.offsets[node], shortlist_store_);
    while (!list.empty() || !list.exhausted()) {
      if (list.empty()) {
        refill(list, node);
      } else if (mailboxes_.accepts(list.best())) {
        return post(list.best());  // and from here on the list may be another lane's
      } else {
        list.pop();
      }
    }
  }

  void refill(Shortlist& list, Node node) {
    const Score floor = floor_of(mailboxes_.glance(node));
    const graph::Arc end = rows_.offsets[node + 1];
    for (graph::Arc begin = rows_.offsets[node]; begin < end; begin += Requests::capacity) {
      const graph::Arc length = std::min<graph::Arc>(end - begin, Requests::capacity);
      requests_.size = 0;
      rows_.sift(std::array{Scan{begin, floor, length, node}}, requests_);
      strike_refused();
      for (std::size_t at = 0; at < requests_.size; ++at) {
        if (mailboxes_.accepts(requests_[at])) list.add(requests_[at]);
      }
    }
    list.close();
  }

  [[gnu::cold, gnu::noinline]] void hold_back(Request request) { held_back.push_back(request); }

  void post(Request request) {
    if (!reach.targets.contains(request.target())) return hold_back(request);
    const std::uint64_t loser = reach.alone ? mailboxes_.post_alone(request) : mailboxes_.post(request);
    if (loser != 0) dropped.push_back(node_in(loser));
  }

  void post_all() { reach.alone ? post_all<true>() : post_all<false>(); }

  template <bool alone>
  void post_all() {
    const Mailboxes<Schedule> mailboxes = mailboxes_;
    const Range targets = reach.targets;
    std::array<Node, most_rows> losers;
    std::size_t count = 0;
    for_each_request(mailboxes, [&](Request request) {
      if (!targets.contains(request.target())) [[unlikely]] {
        return hold_back(request);
      }
      const std::uint64_t loser = alone ? mailboxes.post_alone(request) : mailboxes.post(request);
      losers[count] = node_in(loser);
      count += loser != 0;
    });
    dropped.insert(dropped.end(), losers.begin(), losers.begin() + count);
  }

  const Rows& rows_;
  Mailboxes<Schedule> mailboxes_;
  Shortlists& shortlists_;
  Requests requests_;
  std::array<Scan, most_rows> scans_;
  graph::Arc scanned_ = 0;
  std::vector<Node> long_rows_;
  std::deque<Shortlist> shortlist_store_;
  Marks favourites_;
};

}  // namespace pairup::engines::mailbox
