// One word a node, which holds the best request that the node has had. A better request pushes that one out, which is
// its DROP. So a mailbox only ever rises, and whoever it would refuse now it refuses for good.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "engines/mailbox/request.hpp"
#include "runtime/prefetch.hpp"

namespace pairup::engines::mailbox {

/// Consecutive nodes.
struct Range {
  Node first, last;

  [[nodiscard]] Node size() const { return last - first; }
  [[nodiscard]] bool contains(Node node) const { return node - first < size(); }
};

/// The arrays that all lanes share, by node.
struct MailboxArrays {
  std::uint64_t* heads;
  /// The rest of the node's one request, which does not fit in the mailbox with its key.
  std::uint32_t* rests;
  /// The mailbox of a node outside `own` is in another process. Here it holds the best request that is known to have
  /// been dropped there, whose asker has moved on, so the rest of that is kept by target.
  Range own;
  std::uint32_t* border_rests;
};

template <class Schedule>
class Mailboxes {
 public:
  Mailboxes(const MailboxArrays& arrays, bool keys_are_exact)
      : heads_(arrays.heads), rests_(arrays.rests), arrays_(&arrays), doubt_(keys_are_exact ? 0 : lower_half) {}

  void prefetch(Node node) const { runtime::prefetch(reinterpret_cast<std::uintptr_t>(heads_ + node)); }

  /// The head of a request that the node holds or has held, or 0.
  [[nodiscard]] std::uint64_t glance(Node node) const {
    // Relaxed: an old value is a lower one, which only rules out less.
    return Schedule::atomic(heads_[node]).load(std::memory_order_relaxed);
  }

  /// False only if the target refuses. Has no branch, since it leaves equal keys in doubt.
  [[nodiscard]] bool may_accept(Request request) const { return (request.head | doubt_) >= glance(request.target()); }

  /// False only if the target refuses, and true only if it would have accepted a moment ago.
  [[nodiscard]] bool accepts(Request request) const { return beats(request, held_by(request.target())); }

  /// Delivers a request, and returns the head of the one that is dropped: this, the one held before, or 0 for none.
  [[nodiscard]] std::uint64_t post(Request request) const {
    note_rest(request);
    std::uint64_t held = held_by(request.target());
    while (beats(request, held)) {
      // Release: pairs with held_by(), for the asker's rest and shortlist. Acquire: as there, for the holder's.
      if (Schedule::atomic(heads_[request.target()])
              .compare_exchange_weak(held, request.head, std::memory_order_acq_rel, std::memory_order_acquire)) {
        return held;
      }
    }
    return request.head;
  }

  /// As post(), with no locked instruction and no branch, while no other lane posts to that target.
  [[nodiscard]] std::uint64_t post_alone(Request request) const {
    note_rest(request);
    const std::uint64_t held = held_by(request.target());
    std::uint64_t kept = std::max(held, request.head);
    if ((request.head ^ held) <= doubt_) [[unlikely]] {
      kept = beats(request, held) ? request.head : held;
    }
    Schedule::atomic(heads_[request.target()]).store(kept, std::memory_order_release);  // pairs with held_by()
    return request.head ^ held ^ kept;
  }

  [[nodiscard]] bool keys_are_exact() const { return doubt_ == 0; }

  /// As post_alone() where keys_are_exact(), so that no rest is ever read.
  [[nodiscard]] std::uint64_t post_exact_alone(Request request) const {
    const std::uint64_t held = held_by(request.target());
    const std::uint64_t kept = std::max(held, request.head);
    Schedule::atomic(heads_[request.target()]).store(kept, std::memory_order_release);  // as in post_alone()
    return request.head ^ held ^ kept;
  }

  /// As post_alone(), for a request that the target accepts().
  [[nodiscard]] std::uint64_t replace_alone(Request request) const {
    note_rest(request);
    const std::uint64_t held = held_by(request.target());
    Schedule::atomic(heads_[request.target()]).store(request.head, std::memory_order_release);  // pairs with held_by()
    return held;
  }

  void note_rest(Request request) const {
    // Release: pairs with the load in wins_on_rests(), so whoever sees this rest sees the last request dropped.
    Schedule::atomic(rests_[request.asker()]).store(request.rest(), std::memory_order_release);
  }

 private:
  [[nodiscard]] std::uint64_t held_by(Node node) const {
    return Schedule::atomic(heads_[node]).load(std::memory_order_acquire);  // pairs with the post that put it there
  }

  /// False only if the target refuses. True if the request beats `held`, or if the target no longer holds that.
  [[nodiscard]] bool beats(Request request, std::uint64_t held) const {
    if ((request.head ^ held) > doubt_) [[likely]] {
      return request.head > held;
    }
    if (request.rest() == 0 && request.head <= held) return false;
    return held == 0 || wins_on_rests(*arrays_, request, held);
  }

  /// Out of line, so that the loops that may call it keep their registers.
  [[nodiscard, gnu::cold, gnu::noinline]] static bool wins_on_rests(const MailboxArrays& arrays, Request request,
                                                                    std::uint64_t held) {
    const Node target = request.target();
    std::uint32_t& word = arrays.own.contains(target) ? arrays.rests[node_in(held)] : arrays.border_rests[target];
    const std::uint32_t rest = Schedule::atomic(word).load(std::memory_order_acquire);  // pairs with note_rest()
    if (request.rest() != rest ? request.rest() > rest : request.head > held) return true;
    // The holder may have been dropped, and that be the rest of its next request. Relaxed: the load above orders this.
    return Schedule::atomic(arrays.heads[target]).load(std::memory_order_relaxed) != held;
  }

  std::uint64_t* heads_;
  std::uint32_t* rests_;
  const MailboxArrays* arrays_;
  std::uint64_t doubt_;  ///< Heads that differ only in these bits do not tell which is better.
};

}  // namespace pairup::engines::mailbox
