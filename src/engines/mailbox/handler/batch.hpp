// A node's step for many nodes at once, a part of it at a time, so that their cache misses overlap. These loops stay
// out of line, where each has the registers to itself.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "engines/mailbox/kernels/ask.hpp"

namespace pairup::engines::mailbox {

/// How many requests ahead a mailbox is prefetched.
inline constexpr std::size_t mailbox_lead = 32;

/// Calls body(request) on each of the batch, which it may overwrite as far as it has got.
template <class Mailboxes, class Body>
[[gnu::always_inline]] inline void for_each_request(const Requests& batch, const Mailboxes mailboxes, Body body) {
  const std::size_t size = batch.size;
  for (std::size_t next = 0; next < std::min(mailbox_lead, size); ++next) mailboxes.prefetch(batch[next].target());
  std::size_t at = 0;
  for (; at + mailbox_lead < size; ++at) {
    mailboxes.prefetch(batch[at + mailbox_lead].target());
    body(batch[at]);
  }
  for (; at < size; ++at) body(batch[at]);
}

/// A scan for each node but those with under `least_length` arcs, with the memory on its way.
template <class Mailboxes>
[[gnu::noinline]] std::span<Scan> plan_scans(const Rows& rows, const Mailboxes mailboxes, std::span<const Node> nodes,
                                             graph::Arc least_length, std::array<Scan, most_rows>& room) {
  const graph::Offsets offsets = rows.offsets;
  const Score least = rows.scale.least();
  for (const Node node : nodes) {
    runtime::prefetch(offsets.address(node));
    mailboxes.prefetch(node);
  }
  Scan* next = room.data();
  for (const Node node : nodes) {
    const graph::Arc begin = offsets[node];
    const graph::Arc length = offsets[node + std::size_t{1}] - begin;
    *next = {begin, floor_under(mailboxes.glance(node), least), length, node};
    next += length >= least_length;
  }
  const std::span scans(room.data(), next);
  // Back to back, so that the misses in the page table overlap.
  for (const Scan& scan : scans) {
    rows.prefetch(scan.begin);
    rows.prefetch(scan.begin + scan.length - 1);
  }
  return scans;
}

/// May leave in some that tie with what their target holds.
template <class Mailboxes>
[[gnu::noinline]] void strike_refused(Requests& batch, const Mailboxes mailboxes) {
  std::size_t kept = 0;
  for_each_request(batch, mailboxes, [&](Request request) {
    batch.set(kept, request);
    kept += mailboxes.may_accept(request);
  });
  batch.size = kept;
}

/// With arithmetic in place of branches, which would be mispredicted about once a request.
template <class Mailboxes>
[[gnu::noinline]] void keep_best_of_each(Requests& batch, const Mailboxes mailboxes) {
  Request best{};
  std::size_t kept = 0;
  for (std::size_t at = 0, size = batch.size; at < size; ++at) {
    const Request request = batch[at];
    if (!mailboxes.accepts(request)) [[unlikely]] {
      continue;
    }
    const bool new_asker = request.asker() != best.asker();
    const std::uint64_t take = 0 - static_cast<std::uint64_t>(new_asker | goes_before(request, best));
    best.head ^= (best.head ^ request.head) & take;
    best.tail ^= (best.tail ^ request.tail) & take;
    kept += new_asker;
    batch.set(kept - 1, best);
  }
  batch.size = kept;
}

/// With no branch on whether anyone is dropped. Writes the places of those that are, and returns their count.
template <bool far, class Mailboxes>
[[gnu::noinline]] std::size_t deliver_all(const Requests& batch, const Mailboxes mailboxes, const Courier courier,
                                          Node* dropped) {
  Node* next = dropped;
  const auto deliver = [&](Request request) {
    const std::uint64_t loser = courier.deliver(mailboxes, request);
    *next = asker_in(loser);
    next += loser != 0;
  };
  const auto deliver_each = [&]() __attribute__((always_inline)) {
    if constexpr (far) for_each_request(batch, mailboxes, deliver);
    for (std::size_t at = 0, size = batch.size; !far && at < size; ++at) deliver(batch[at]);
  };
  // NOLINTNEXTLINE(bugprone-branch-clone,misc-redundant-expression): each copy of the loop has one way to post
  courier.alone() ? deliver_each() : deliver_each();
  return static_cast<std::size_t>(next - dropped);
}

}  // namespace pairup::engines::mailbox
