// One word a node, which holds the best request that the node has had. A better request pushes that one out, which is
// its DROP. So what a mailbox holds only gets better, and whoever it would refuse now it refuses for good.
#pragma once

#include <algorithm>
#include <atomic>
#include <cassert>
#include <cstdint>

#include "engines/mailbox/post/request.hpp"
#include "engines/mailbox/post/territory.hpp"
#include "runtime/prefetch.hpp"

namespace pairup::engines::mailbox {

/// The arrays that all lanes share.
struct MailboxArrays {
  /// By node.
  std::uint64_t* heads;
  /// By the asker's place, the remainder of its one request. Null where keys are exact, so that all would be 0.
  std::uint32_t* remainders;
  /// The mailbox of a node outside `own` is in another process. Here it holds the best request that is known to have
  /// been dropped there, whose asker has moved on, so the remainder of that is kept by target.
  Range own;
  std::uint32_t* border_remainders;

  /// For a sweep that has come to these nodes. Their neighbours lie ahead in no order that the processor can foresee.
  void prefetch_beyond(Range nodes) const {
    const auto beyond = [&](std::size_t node) { return heads + std::min<std::size_t>(node + 12288, own.last); };
    runtime::prefetch_all(beyond(nodes.first), beyond(nodes.last));
  }
};

/// With `exact`, equal keys are equal weights, and a head is the whole of a request.
template <class Schedule, bool exact>
class Mailboxes {
 public:
  explicit Mailboxes(const MailboxArrays& arrays)
      : heads_(arrays.heads), remainders_(arrays.remainders), arrays_(&arrays) {
    assert(exact == (arrays.remainders == nullptr));
  }

  void prefetch(Node node) const { runtime::prefetch(heads_ + node); }

  /// The head of a request that the node holds or has held, or 0.
  [[nodiscard]] std::uint64_t glance(std::size_t node) const {
    // Relaxed: an old value is a worse request, which only rules out less.
    return Schedule::atomic(heads_[node]).load(std::memory_order_relaxed);
  }

  /// False only if the target refuses. Has no branch, since it takes equal keys for a yes where they tell nothing.
  [[nodiscard]] bool may_accept(Request request) const {
    return (request.head | (exact ? 0 : lower_half)) >= glance(request.target());
  }

  [[nodiscard]] bool ties_with_held(Request request) const {
    return keys_tell_nothing(request, glance(request.target()));
  }

  /// False only if the target refuses, and true only if it would have accepted a moment ago.
  [[nodiscard]] bool accepts(Request request) const { return beats(request, held_by(request.target())); }

  /// Delivers a request, and returns the head of the one that is dropped: this, the one held before, or 0 for none.
  [[nodiscard]] std::uint64_t post(Request request) const {
    note_remainder(request);
    std::uint64_t held = held_by(request.target());
    while (beats(request, held)) {
      // Release: pairs with held_by(), for the asker's remainder and shortlist. Acquire: as there, for the holder's.
      if (Schedule::atomic(heads_[request.target()])
              .compare_exchange_weak(held, request.head, std::memory_order_acq_rel, std::memory_order_acquire)) {
        return held;
      }
    }
    return request.head;
  }

  /// The same with no locked instruction and no branch.
  [[nodiscard]] std::uint64_t post(Request request, [[maybe_unused]] const Territory& territory) const {
    assert(territory.nodes().contains(request.target()));
    note_remainder(request);
    const std::uint64_t held = held_by(request.target());
    std::uint64_t kept = std::max(held, request.head);
    if (keys_tell_nothing(request, held)) [[unlikely]] {
      kept = beats(request, held) ? request.head : held;
    }
    // Release: pairs with held_by() in a lane next door, which reads the asker's remainder next.
    Schedule::atomic(heads_[request.target()]).store(kept, std::memory_order_release);
    return request.head ^ held ^ kept;
  }

  void note_remainder(Request request) const {
    // Release: pairs with the load in wins_on_remainders(), so whoever sees this also sees the last request dropped.
    if (!exact) Schedule::atomic(remainders_[request.asker()]).store(request.remainder(), std::memory_order_release);
  }

 private:
  [[nodiscard]] std::uint64_t held_by(Node node) const {
    return Schedule::atomic(heads_[node]).load(std::memory_order_acquire);  // pairs with the post that put it there
  }

  static bool keys_tell_nothing(Request request, std::uint64_t held) {
    return !exact && (request.head ^ held) <= lower_half;
  }

  /// False only if the target refuses. True if the request beats `held`, or if the target no longer holds that.
  [[nodiscard]] bool beats(Request request, std::uint64_t held) const {
    if (!keys_tell_nothing(request, held)) [[likely]] {
      return request.head > held;
    }
    if (request.remainder() == 0 && request.head <= held) return false;
    return held == 0 || wins_on_remainders(*arrays_, request, held);
  }

  /// Out of line, so that the loops that may call it keep their registers.
  [[nodiscard, gnu::noinline]] static bool wins_on_remainders(const MailboxArrays& arrays, Request request,
                                                              std::uint64_t held) {
    const Node target = request.target();
    std::uint32_t& word =
        arrays.own.contains(target) ? arrays.remainders[asker_in(held)] : arrays.border_remainders[target];
    const std::uint32_t theirs = Schedule::atomic(word).load(std::memory_order_acquire);  // pairs with note_remainder()
    if (request.remainder() != theirs ? request.remainder() > theirs : request.head > held) return true;
    // The holder may have been dropped, and that be of its next request. Relaxed: the load above orders this.
    return Schedule::atomic(arrays.heads[target]).load(std::memory_order_relaxed) != held;
  }

  std::uint64_t* heads_;
  std::uint32_t* remainders_;
  const MailboxArrays* arrays_;
};

}  // namespace pairup::engines::mailbox
