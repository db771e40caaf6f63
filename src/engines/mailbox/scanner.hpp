// Decides how much of its row a dropped node has to read again, and gets the memory moving.
#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "engines/mailbox/choices.hpp"
#include "engines/mailbox/rows.hpp"
#include "engines/mailbox/shortlists.hpp"

namespace pairup::engines::mailbox {

/// One lane's.
template <class Schedule>
class Scanner {
 public:
  Scanner(const Rows& rows, Mailboxes<Schedule> mailboxes, Shortlists& shortlists)
      : rows_(rows), mailboxes_(mailboxes), shortlists_(shortlists) {}

  /// A scan for each node, but for those that go to long_rows(), and for leaves that have asked their one neighbour.
  [[gnu::noinline]] std::span<const Scan> plan(std::span<const Node> nodes, bool far, bool have_asked) {
    const Mailboxes<Schedule> mailboxes = mailboxes_;
    const graph::Offsets offsets = rows_.offsets;
    const Score least = rows_.scale.least();
    if (far) {
      for (const Node node : nodes) {
        __builtin_prefetch(offsets.address(node));
        mailboxes.prefetch(node);
      }
    }
    const graph::Arc spent = have_asked ? 1 : 0;
    graph::Arc arcs = 0;
    Scan* next = scans_.data();
    for (const Node node : nodes) {
      const graph::Arc begin = offsets[node];
      const graph::Arc length = offsets[node + std::size_t{1}] - begin;
      *next = {begin, floor_under(mailboxes.glance(node), least), length, node};
      next += length > spent;
      arcs += length;
    }
    const std::span<const Scan> scans = set_long_rows_aside({scans_.data(), next}, arcs);
    if (far) prefetch_ends(scans);
    return scans;
  }

  /// The nodes of the last plan() that use their shortlists.
  [[nodiscard]] std::span<const Node> long_rows() const { return long_rows_; }

  /// Once that request is posted, the list may be another lane's.
  [[gnu::noinline]] std::optional<Request> best_on_shortlist(Node node, Requests& scratch) {
    Shortlist& list = shortlists_.of(rows_.offsets[node], store_);
    while (!list.empty() || !list.exhausted()) {
      if (list.empty()) {
        refill(list, node, scratch);
      } else if (mailboxes_.accepts(list.best())) {
        return list.best();
      } else {
        list.pop();
      }
    }
    return std::nullopt;
  }

 private:
  /// A node's mate will be at least as good as any request that it has held.
  static Score floor_under(std::uint64_t held, Score least) { return std::max(score_in(held), least); }

  std::span<Scan> set_long_rows_aside(std::span<Scan> scans, graph::Arc arcs) {
    long_rows_.clear();
    scanned_ += arcs;
    const bool counted = scanned_ > shortlists_.allowance();
    if (!counted && arcs <= Requests::capacity) return scans;
    const auto set_aside = [&](const Scan& scan) {
      const bool aside =
          (counted || scan.length > Requests::capacity) && shortlists_.takes_over(scan.begin, scan.length);
      if (aside) long_rows_.push_back(static_cast<Node>(scan.node));
      return aside;
    };
    return {scans.begin(), std::remove_if(scans.begin(), scans.end(), set_aside)};
  }

  /// Back to back, so that the misses in the page table overlap.
  void prefetch_ends(std::span<const Scan> scans) const {
    for (const Scan& scan : scans) {
      for (const graph::Arc arc : {scan.begin, scan.begin + scan.length - 1}) {
        runtime::prefetch(rows_.target_address(arc));
        runtime::prefetch(rows_.weight_address(arc));
      }
    }
  }

  void refill(Shortlist& list, Node node, Requests& scratch) const {
    const Score floor = floor_under(mailboxes_.glance(node), rows_.scale.least());
    const graph::Arc end = rows_.offsets[node + std::size_t{1}];
    for (graph::Arc begin = rows_.offsets[node]; begin < end; begin += Requests::capacity) {
      scratch.size = 0;
      rows_.sift(std::array{Scan{begin, floor, std::min<graph::Arc>(end - begin, Requests::capacity), node}}, scratch);
      strike_refused(scratch, mailboxes_, true);
      for (std::size_t at = 0; at < scratch.size; ++at) {
        if (mailboxes_.accepts(scratch[at])) list.add(scratch[at]);
      }
    }
    list.close();
  }

  const Rows& rows_;
  Mailboxes<Schedule> mailboxes_;
  Shortlists& shortlists_;
  std::array<Scan, most_rows> scans_;
  graph::Arc scanned_ = 0;
  std::vector<Node> long_rows_;
  std::deque<Shortlist> store_;
};

}  // namespace pairup::engines::mailbox
