// A lock-free mailbox with a place for each partner that its node has room for. It holds the best requests so far, and
// a better one pushes out the worst, which is its DROP. So each place only gets better.
//
// Above every so many places stands a bound, no better than any of them, and so on up to the node's bar. An old bound
// is still a bound, and a word needs nothing else to be read, so every access here is relaxed.
#pragma once

#include <array>
#include <atomic>

#include "b_match/greedy/words.hpp"
#include "graph/room.hpp"

namespace pairup::b_matching {

class Mailboxes {
 public:
  /// A node with room for all its edges refuses nobody, and so needs no mailbox.
  Mailboxes(const Rows& rows, Words words, const graph::Room& room, unsigned fan_bits, runtime::Team& team);

  /// The node refuses whatever is worse than this, for good.
  template <class Schedule>
  [[nodiscard]] Word bar(std::size_t node) const {
    return bars<Schedule>()(node);
  }

  /// The same as a function, for a loop to keep in a register.
  template <class Schedule>
  [[nodiscard]] auto bars() const {
    return
        [all = bars_.data()](std::size_t node) { return Schedule::atomic(all[node]).load(std::memory_order_relaxed); };
  }

  /// Whether it has a mailbox.
  [[nodiscard]] bool may_refuse(std::size_t node) const { return starts_[node] != starts_[node + 1]; }

  void prefetch_bar(std::size_t node) const { runtime::prefetch(&bars_[node]); }
  void prefetch_start(std::size_t node) const { runtime::prefetch(&starts_[node]); }
  void prefetch_places(std::size_t node) const {
    runtime::prefetch(&places_[starts_[node]]);
    runtime::prefetch(&places_[std::min(starts_[node + 1] - 1, starts_[node] + 8)]);
    runtime::prefetch(&places_[std::min(starts_[node + 1] - 1, starts_[node] + 16)]);
    prefetch_bar(node);
  }

  /// For a node that may_refuse(). Returns the request that is dropped: this one, another, or `nobody`.
  template <class Schedule>
  [[nodiscard]] Word post(Node target, Word request) const {
    const std::size_t size = starts_[target + std::size_t{1}] - starts_[target];
    Word* const places = &places_[starts_[target]];
    if (size > fan()) return post_in_tree<Schedule>(target, places, request);
    for (;;) {
      Worst worst = find_worst<Schedule>(places, size);
      if (words_.is_worse(request, worst.word)) return request;
      if (!Schedule::atomic(places[worst.at])
               .compare_exchange_weak(worst.word, request, std::memory_order_relaxed, std::memory_order_relaxed))
        continue;
      Schedule::atomic(bars_[target]).store(words_.worse(request, worst.next), std::memory_order_relaxed);
      return worst.word;
    }
  }

  /// Once no lane posts: makes the node's bar its worst request, if it is full.
  void settle_bar(std::size_t node) const;

 private:
  struct Worst {
    Word word = closed, next = closed;
    std::size_t at = 0;
  };

  [[nodiscard]] std::size_t fan() const { return std::size_t{1} << fan_bits_; }
  [[nodiscard]] std::size_t bounds_over(std::size_t count) const { return (count + fan() - 1) >> fan_bits_; }

  /// With arithmetic in place of branches, which would be mispredicted about once a call.
  template <class Schedule>
  [[nodiscard, gnu::always_inline]] Worst find_worst(Word* first, std::size_t count) const {
    const auto load = [first](std::size_t at) { return Schedule::atomic(first[at]).load(std::memory_order_relaxed); };
    // Places fill from the front, so a large mailbox that is far from full needs no comparing.
    if (count > 8 && load(count - 2) == nobody) {
      std::size_t at = 0;
      while (at < count - 2 && load(at) != nobody) ++at;
      return {nobody, nobody, at};
    }
    Worst worst{load(0)};
    Word third = closed;
    for (std::size_t at = 1; at < count; ++at) {
      Word word = load(at);
      const Word worse = 0 - static_cast<Word>(word < worst.word), swap = (word ^ worst.word) & worse;
      worst.at ^= (worst.at ^ at) & worse;
      worst.word ^= swap;
      word ^= swap;
      const Word less = std::min(word, worst.next);
      third = std::min(third, word ^ worst.next ^ less);
      worst.next = less;
    }
    const int doubts = int{words_.in_doubt(worst.word, worst.next)} | int{words_.in_doubt(worst.next, third)};
    if ((doubts & int{worst.next != nobody} & int{worst.next != closed}) == 0) [[likely]] {
      return worst;
    }
    return look_up_worst<Schedule>(first, count);
  }

  template <class Schedule>
  [[nodiscard, gnu::noinline]] Worst look_up_worst(Word* first, std::size_t count) const {
    Worst worst;
    for (std::size_t at = 0; at < count; ++at) {
      const Word word = Schedule::atomic(first[at]).load(std::memory_order_relaxed);
      if (words_.is_worse(word, worst.next))
        worst = words_.is_worse(word, worst.word) ? Worst{word, worst.word, at} : Worst{worst.word, word, worst.at};
    }
    return worst;
  }

  /// Goes down along the worst bounds. The place there is the worst of all if no bound that was passed is worse.
  template <class Schedule>
  [[nodiscard, gnu::noinline]] Word post_in_tree(Node target, Word* places, Word request) const {
    struct Tier {
      Word* first;
      std::size_t count;
      Worst worst;
    };
    std::array<Tier, 33> tiers;
    std::size_t height = 0;
    for (std::size_t count = room_[target]; count > 1; places += count, count = bounds_over(count))
      tiers[height++] = {places, count, {}};
    for (;;) {
      std::size_t at = 0;
      Word rival = closed;
      for (std::size_t level = height; level-- > 0;) {
        Tier& tier = tiers[level];
        const std::size_t first = at << fan_bits_;
        tier.worst = find_worst<Schedule>(tier.first + first, std::min(fan(), tier.count - first));
        at = tier.worst.at += first;
        rival = words_.worse(rival, tier.worst.next);
      }
      Word held = tiers[0].worst.word;
      if (words_.is_worse(request, words_.worse(held, rival))) return request;
      const bool posted =
          !words_.is_worse(rival, held) &&
          Schedule::atomic(tiers[0].first[at])
              .compare_exchange_weak(held, request, std::memory_order_relaxed, std::memory_order_relaxed);
      // Either way the bounds on the way are brought up to date, so no lane waits for another to do that.
      Word bound = posted ? request : held;
      for (std::size_t level = 0; level < height; ++level) {
        bound = words_.worse(bound, tiers[level].worst.next);
        Word& above = level + 1 < height ? tiers[level + 1].first[tiers[level + 1].worst.at] : bars_[target];
        Schedule::atomic(above).store(bound, std::memory_order_relaxed);
      }
      if (posted) return held;
    }
  }

  const Words words_;
  const graph::Room& room_;
  const unsigned fan_bits_;
  runtime::Buffer<Word> bars_, places_;
  runtime::Buffer<std::size_t> starts_;
};

}  // namespace pairup::b_matching
