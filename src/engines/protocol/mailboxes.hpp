// A lock-free mailbox for each node: any lane may post, and the one lane that owns the node drains.
//
// A mailbox is a stack, with one word for its top. A neighbour sends at most one message, so each port has a slot that
// is written once: nothing is allocated, and no link is ever reused. The same word tells whether the node is asleep.
// The post that finds it so becomes its owner, so a node is never queued twice and its handler needs no lock.
#pragma once

#include <algorithm>
#include <atomic>
#include <pairup/match.hpp>

#include "engines/protocol/neighbourhoods.hpp"
#include "runtime/buffer.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::protocol {

template <class Schedule>
class Mailboxes {
 public:
  /// Every node begins awake, and belongs to the lane that will start it.
  Mailboxes(const GraphView& view, const Neighbourhoods& known, runtime::Team& team)
      : known_(known), tops_(view.node_count()), slots_(view.arc_count()) {
    constexpr std::size_t block = std::size_t{1} << 16;
    team.for_blocks(tops_.size(), block, [this](std::size_t first, std::size_t last, int /*lane*/) {
      std::fill(tops_.data() + first, tops_.data() + last, empty);
    });
  }

  /// Returns true if this woke the node, which the caller then owns.
  [[nodiscard]] bool post(Node node, Port sender, Message::Kind kind) {
    const Letter letter = 2 * sender + (kind == Message::Kind::drop ? 1 : 0);
    Letter& below = slots_[known_.first_arc(node) + sender];
    const auto top = Schedule::atomic(tops_[node]);
    Letter found = top.load(std::memory_order_relaxed);  // only a guess, which the exchange checks
    do {
      below = found;
      // Release pairs with take_all(), for the slot. Acquire pairs with try_sleep(), for the state of a node we wake.
    } while (!top.compare_exchange_weak(found, letter, std::memory_order_acq_rel, std::memory_order_relaxed));
    return found == asleep;
  }

  /// Calls receive(kind, sender) for each message until none is left, and gives the node up. For its owner only.
  template <class Receive>
  void drain(Node node, Receive receive) {
    const Letter* const below = slots_.data() + known_.first_arc(node);
    do {
      for (Letter letter = take_all(node); letter < asleep; letter = below[letter / 2]) {
        receive(letter % 2 == 0 ? Message::Kind::request : Message::Kind::drop, letter / 2);
      }
    } while (!try_sleep(node));
  }

  void prefetch_top(Node node) const { __builtin_prefetch(&tops_[node], 1); }
  void prefetch_slot(Node node, Port sender) const { __builtin_prefetch(&slots_[known_.first_arc(node) + sender], 1); }

 private:
  /// Twice the sender's port, plus one for a DROP. Either of the two highest values ends a stack.
  using Letter = std::uint32_t;
  static constexpr Letter asleep = 2 * most_ports;
  static constexpr Letter empty = asleep + 1;

  Letter take_all(Node node) {
    return Schedule::atomic(tops_[node]).exchange(empty, std::memory_order_acquire);  // pairs with every post()
  }

  /// Fails if mail has come since take_all(): its sender saw the node awake, and counts on us.
  bool try_sleep(Node node) {
    Letter expected = empty;
    // Release pairs with the post() that wakes the node.
    return Schedule::atomic(tops_[node])
        .compare_exchange_strong(expected, asleep, std::memory_order_release, std::memory_order_relaxed);
  }

  const Neighbourhoods& known_;
  runtime::Buffer<Letter> tops_;
  runtime::Buffer<Letter> slots_;  ///< For each port, the letter below the one that came through it.
};

}  // namespace pairup::engines::protocol
