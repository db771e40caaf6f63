// From all the requests that some nodes could send to the best of each that would be accepted.
// These loops stay out of line, where each has the registers to itself.
#pragma once

#include <algorithm>

#include "engines/mailbox/mailboxes.hpp"

namespace pairup::engines::mailbox {

/// How many requests ahead a mailbox is prefetched.
inline constexpr std::size_t mailbox_lead = 32;
static_assert(mailbox_lead <= Requests::slack);

/// Calls body(request) on each of the batch, which it may overwrite as far as it has got.
template <class Schedule, class Body>
[[gnu::always_inline]] inline void for_each_request(const Requests& batch, const Mailboxes<Schedule> mailboxes,
                                                    bool far, Body body) {
  const std::size_t size = batch.size;
  std::size_t at = 0;
  if (far) {
    for (std::size_t next = 0; next < std::min(mailbox_lead, size); ++next) mailboxes.prefetch(batch[next].target());
    for (; at + mailbox_lead < size; ++at) {
      mailboxes.prefetch(batch[at + mailbox_lead].target());
      body(batch[at]);
    }
  }
  for (; at < size; ++at) body(batch[at]);
}

/// May leave in some that tie with what their target holds.
template <class Schedule>
[[gnu::noinline]] void strike_refused(Requests& batch, const Mailboxes<Schedule> mailboxes, bool far) {
  std::size_t kept = 0;
  for_each_request(batch, mailboxes, far, [&](Request request) {
    batch.set(kept, request);
    kept += mailboxes.may_accept(request);
  });
  batch.size = kept;
}

/// With arithmetic in place of branches, which would be mispredicted about once a request.
template <class Schedule>
[[gnu::noinline]] void keep_best_of_each(Requests& batch, const Mailboxes<Schedule> mailboxes) {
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

/// Both of the above for one asker at a time, calling send(best) before it looks at the next.
template <class Schedule, class Send>
[[gnu::noinline]] void choose_in_turn(Requests& batch, const Mailboxes<Schedule> mailboxes, Send send) {
  std::fill_n(batch.tails + batch.size, mailbox_lead, 0);
  batch.heads[batch.size] = 0;  // from no asker, so it ends the last row
  for (std::size_t at = 0, size = batch.size; at < size;) {
    const Node asker = batch[at].asker();
    Request best{};
    std::uint64_t bar = 1;
    do {
      const Request request = batch[at];
      mailboxes.prefetch(batch[at + mailbox_lead].target());
      const std::uint64_t hope = request.head & (0 - static_cast<std::uint64_t>(mailboxes.may_accept(request)));
      if (hope >= bar && goes_before(request, best) && mailboxes.accepts(request)) [[unlikely]] {
        best = request;
        bar = request.head;
      }
    } while (batch[++at].asker() == asker);
    if (best.head != 0) send(best);
  }
}

}  // namespace pairup::engines::mailbox
