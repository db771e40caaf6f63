#include "engines/mailbox/handler/handler.hpp"

#include <algorithm>
#include <array>

#include "engines/mailbox/handler/batch.hpp"

namespace pairup::engines::mailbox {
namespace {

template <class Mailboxes>
void refill(Shortlist& list, const Rows& rows, const Mailboxes mailboxes, Node node, Requests& scratch) {
  const Score floor = floor_under(mailboxes.glance(node), rows.scale.least());
  const Node asker = rows.precedence.place_of(node);
  const graph::Arc end = rows.offsets[node + std::size_t{1}];
  for (graph::Arc begin = rows.offsets[node]; begin < end; begin += Requests::capacity) {
    scratch.size = 0;
    rows.sift(std::array{Scan{begin, floor, std::min<graph::Arc>(end - begin, Requests::capacity), node}}, scratch);
    // The list orders its targets by place, and the kernel knows only ids.
    for_each_request(scratch, mailboxes, [&](Request arc) {
      if (!mailboxes.accepts(Request::of(asker, arc.target(), arc.score()))) return;
      list.add(Request::of(asker, rows.precedence.place_of(arc.target()), arc.score()));
    });
  }
  list.close();
}

}  // namespace

Handler::Handler(const Rows& rows, const MailboxArrays& arrays, Shortlists& shortlists, const runtime::Team& team,
                 bool tied)
    : rows_(rows),
      shortlists_(shortlists),
      team_(team),
      courier_(arrays, held_back),
      tied_(tied),
      allowance_(shortlists.allowance()) {}

template <class Use>
auto Handler::with_mailboxes(Use use) const {
  const MailboxArrays& arrays = courier_.arrays();
  const auto with = [&]<class Schedule>(Schedule) {
    return rows_.scale.keys_are_exact() ? use(Mailboxes<Schedule, true>(arrays))
                                        : use(Mailboxes<Schedule, false>(arrays));
  };
  return team_.observed() ? with(runtime::Observed()) : with(runtime::Unobserved());
}

void Handler::settle(std::span<Node> nodes) {
  const bool has_borders = courier_.arrays().own.size() != rows_.graph.node_count();
  while (!nodes.empty()) {
    std::size_t dropped = 0;
    for (std::size_t at = 0; at < nodes.size(); at += most_rows) {
      team_.checkpoint();
      std::span<Node> batch = nodes.subspan(at, std::min(most_rows, nodes.size() - at));
      if (counts_scans() || has_borders) batch = batch.first(keep_plain(batch));
      batch = batch.first(ask(batch));
      if (at != dropped) std::ranges::copy(batch, &nodes[dropped]);
      dropped += batch.size();
    }
    nodes = nodes.first(dropped);
  }
}

/// Deals with the nodes that are another process's or have a shortlist, and returns how many others there are.
std::size_t Handler::keep_plain(std::span<Node> nodes) {
  std::size_t kept = 0;
  for (Node node : nodes) {
    while (node != unmatched && counts_scans() && shortlists_.takes_over(rows_.offsets[node], rows_.degree(node))) {
      node = ask_from_shortlist(node);
    }
    if (node == unmatched) continue;
    courier_.arrays().own.contains(node) ? void(nodes[kept++] = node) : dropped_abroad.push_back(node);
  }
  return kept;
}

/// Each request drops at most one node, so the dropped can take the front of the list. Returns their count.
std::size_t Handler::ask(std::span<Node> nodes) {
  graph::Arc arcs = 0;
  std::size_t dropped = 0;
  if (tied_ && rows_.scale.keys_are_exact()) {
    dropped = rows_.ask(courier_, nodes, arcs, team_.observed());
  } else {
    const std::size_t together = tied_ ? 4 : 128;  // choose before any of them posts
    for (std::size_t at = 0; at < nodes.size(); at += together) {
      arcs += rows_.choose(courier_.arrays(), nodes.subspan(at, std::min(together, nodes.size() - at)), requests_,
                           team_.observed());
      dropped += with_mailboxes(
          [&](const auto mailboxes) { return deliver_all<false>(requests_, mailboxes, courier_, &nodes[dropped]); });
    }
    for (std::size_t at = 0; rows_.precedence.seeded() && at < dropped; ++at)
      nodes[at] = rows_.precedence.node_at(nodes[at]);
  }
  allowance_ -= static_cast<std::int64_t>(arcs);
  return dropped;
}

/// Once the request is posted, the list may be another lane's.
Node Handler::ask_from_shortlist(Node node) {
  team_.checkpoint();
  return with_mailboxes([&](const auto mailboxes) {
    Shortlist& list = shortlists_.of(rows_.offsets[node], store_);
    while (!list.empty() || !list.exhausted()) {
      if (list.empty()) {
        refill(list, rows_, mailboxes, node, requests_);
        continue;
      }
      const Request best = list.best();
      const Request request = Request::of(best.asker(), rows_.precedence.node_at(best.target()), best.score());
      if (mailboxes.accepts(request)) {
        const std::uint64_t loser = courier_.deliver(mailboxes, request);
        return loser == 0 ? unmatched : rows_.precedence.node_at(asker_in(loser));
      }
      list.pop();
    }
    return unmatched;
  });
}

void Handler::deliver(std::vector<Node>& dropped) {
  std::array<Node, most_rows> room;
  const std::size_t count = with_mailboxes(
      [&](const auto mailboxes) { return deliver_all<true>(requests_, mailboxes, courier_, room.data()); });
  dropped.insert(dropped.end(), room.data(), room.data() + count);
}

void Handler::ask_first(Range nodes, std::vector<Node>& dropped, std::span<std::uint32_t> keys) {
  team_.checkpoint();
  requests_.size = 0;
  if (!rows_.first_choices(nodes.first, nodes.last, requests_)) throw UnsoundRows();
  rows_.check({nodes.last, nodes.last});
  for (std::size_t at = 0; !keys.empty() && at < requests_.size; ++at)
    keys[requests_[at].asker()] = requests_[at].key();
  deliver(dropped);
}

void Handler::ask_again(std::span<const Node> nodes, std::vector<Node>& dropped) {
  team_.checkpoint();
  with_mailboxes([&](const auto mailboxes) {
    std::array<Scan, most_rows> room;
    // A leaf that was dropped has asked its one neighbour.
    std::span<Scan> scans = plan_scans(rows_, mailboxes, nodes, 2, room);
    const auto uses_shortlist = [&](const Scan& scan) {
      allowance_ -= static_cast<std::int64_t>(scan.length);
      if (scan.length <= Requests::capacity && !(counts_scans() && shortlists_.takes_over(scan.begin, scan.length))) {
        return false;
      }
      if (const Node loser = ask_from_shortlist(static_cast<Node>(scan.node)); loser != unmatched)
        dropped.push_back(loser);
      return true;
    };
    for (scans = {scans.begin(), std::remove_if(scans.begin(), scans.end(), uses_shortlist)}; !scans.empty();) {
      requests_.size = 0;
      scans = scans.subspan(rows_.sift(scans, requests_));
      strike_refused(requests_, mailboxes);
      keep_best_of_each(requests_, mailboxes);
      deliver(dropped);
    }
  });
}

}  // namespace pairup::engines::mailbox
