// What a node with room for b partners does (Khan and others' b-Suitor, 2016):
//
//   1. It sends a REQUEST to each of the b heaviest neighbours that would accept it.
//   2. For each DROP it asks the next, until there is none.
//
// Several lanes may drop one node at once. Each adds to what it wants, and the one that raises that from 0 owns it.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <vector>

#include "b_match/greedy/greedy.hpp"
#include "b_match/greedy/mailboxes.hpp"
#include "b_match/greedy/shortlists.hpp"
#include "b_match/greedy/sifter.hpp"

namespace pairup::b_matching {

/// All but `wanted` is its owner's alone.
struct Asker {
  const Word* next;      ///< In its shortlist, if it has one. It has asked, or been refused by, all better choices.
  std::uint32_t lists;   ///< How many it has had.
  std::uint32_t wanted;  ///< Never 0 again once it has nobody left to ask.
};

/// One for each lane.
template <class Schedule>
class alignas(runtime::cache_line) Handler {
 public:
  Handler(const Rows& rows, Words words, const Mailboxes& mailboxes, Asker* askers, const Tuning& tuning)
      : rows_(rows), words_(words), mailboxes_(mailboxes), askers_(askers), shortlists_(words, tuning), sifter_(rows) {}

  /// These nodes, which the lane owns, ask. Those that it owns afterwards are added to `owned`. Each step is a loop of
  /// its own, so that the cache misses overlap.
  void ask(std::span<const Node> nodes, std::vector<Node>& owned) {
    for (const Node node : nodes) runtime::prefetch(&askers_[node]), mailboxes_.prefetch_bar(node);
    for (const Node node : nodes) {
      const Word* const next = askers_[node].next;
      runtime::prefetch(next != nullptr ? next : rows_.offsets.address(node));
    }
    for (const Node node : nodes) {
      // Relaxed: whoever made this lane the owner has ordered the rest.
      const std::uint32_t wanted = Schedule::atomic(askers_[node].wanted).load(std::memory_order_relaxed);
      Turn turn{node, wanted, wanted};
      if (askers_[node].next == nullptr || !ask_from_shortlist(turn, owned)) plan_reading(turn);
      if (sifter_.full()) read_rows(owned);
    }
    read_rows(owned);
    for (const Node node : deliver()) {
      // Acquire: pairs with hand_over(), for the state of a node that this lane now owns.
      if (Schedule::atomic(askers_[node].wanted).fetch_add(1, std::memory_order_acquire) == 0) owned.push_back(node);
    }
  }

 private:
  struct Turn {
    Node node;
    std::uint32_t wanted;
    std::uint32_t unsent;  // of those
  };

  struct Row {
    Word signature;
    std::size_t turn;
  };

  /// Requests are copied this many at a time, whether they are there or not.
  static constexpr std::size_t step = 4;

  [[nodiscard]] Word bar(std::size_t node) const { return mailboxes_.bar<Schedule>(node); }

  void make_room(std::size_t more) {
    if (sent_ + more + step <= choices_.size()) [[likely]] {
      return;
    }
    choices_.resize(2 * (sent_ + more + step)), senders_.resize(choices_.size());
  }

  /// For a node that has sent all that it wanted, and may have more to ask.
  void hand_over(Turn turn, std::vector<Node>& owned) {
    // Release: pairs with the drop that next raises it from 0.
    if (Schedule::atomic(askers_[turn.node].wanted).fetch_sub(turn.wanted, std::memory_order_release) != turn.wanted)
      owned.push_back(turn.node);
  }

  /// Returns false if it must read its row for the rest. A node whose own mailbox is full will end with no worse.
  bool ask_from_shortlist(Turn& turn, std::vector<Node>& owned) {
    const Words words = words_;
    const Node place = rows_.precedence.place_of(turn.node);
    const Word floor = words.floor_of(bar(turn.node));
    const Word* next = askers_[turn.node].next;
    make_room(turn.unsent);
    for (; turn.unsent != 0 && *next != closed; ++next) {
      if (*next <= floor) return true;
      const bool accepted = !words.is_worse(words.from(place, *next), bar(words.node_in(*next)));
      choices_[sent_] = *next;
      senders_[sent_] = place;
      sent_ += accepted;
      turn.unsent -= accepted;
    }
    askers_[turn.node].next = next;
    any_again_ |= turn.unsent != 0;
    if (turn.unsent != 0) return false;
    hand_over(turn, owned);
    return true;
  }

  [[gnu::always_inline]] void plan_reading(const Turn& turn) {
    const Node node = turn.node;
    rows_.prefetch(rows_.offsets[node]);
    sifter_.add(node, words_.floor_in(bar(node)),
                {words_.hopeful_signature(rows_.precedence.place_of(node)), turns_.size()});
    Turn& added = turns_.emplace_back();
    added.node = node, added.wanted = turn.wanted, added.unsent = turn.unsent;
  }

  /// Lists, row after row, the neighbours that may accept.
  [[gnu::noinline]] void find_open() {
    if (open_.size() < sifter_.arcs() + runtime::sort_slack) open_.resize(sifter_.arcs() + runtime::sort_slack);
    ends_.assign(turns_.size() + 1, 0);
    std::size_t size = 0;
    sifter_.run([&size, words = words_, precedence = rows_.precedence, bars = mailboxes_.bars<Schedule>(),
                 open = open_.data(),
                 ends = ends_.data() + 1](const Row row, graph::Arc arc, Node target, Score score) {
      const Word choice = words.of(score, precedence.place_of(target), arc);
      const bool may_accept = (words.floor_of(choice) | row.signature) >= bars(target);
      open[size] = choice;
      ends[row.turn] = static_cast<std::uint32_t>(size += may_accept);
    });
    for (std::size_t at = 1; at < ends_.size(); ++at) ends_[at] = std::max(ends_[at], ends_[at - 1]);
  }

  /// For the nodes that have read their rows before.
  void strike_asked() {
    std::size_t size = 0, at = 0;
    for (std::size_t turn = 0; turn < turns_.size(); ++turn) {
      const Node node = turns_[turn].node;
      const Word* const next = askers_[node].next;
      for (; at < ends_[turn + 1]; ++at) {
        const Word choice = open_[size] = open_[at];
        size += next == nullptr || words_.goes_before(node, next[-1], choice) ? 1 : 0;
      }
      ends_[turn + 1] = static_cast<std::uint32_t>(size);
    }
  }

  [[nodiscard]] std::span<Word> open_of(std::size_t turn) {
    return {open_.data() + ends_[turn], open_.data() + ends_[turn + 1]};
  }

  void read_rows(std::vector<Node>& owned) {
    find_open();
    if (std::exchange(any_again_, false)) strike_asked();
    spoilt_.resize(turns_.size());
    std::size_t count = 0;
    for (std::uint32_t at = 0; at < turns_.size(); ++at)
      spoilt_[count] = at, count += open_of(at).size() > turns_[at].unsent ? 1 : 0;
    for (const std::uint32_t at : std::span(spoilt_).first(count)) {
      Asker& asker = askers_[turns_[at].node];
      asker.next = shortlists_.make(turns_[at].node, open_of(at), turns_[at].unsent, asker.lists++);
      hand_over(turns_[at], owned);
    }
    make_room(ends_.back());
    for (std::size_t at = 0; at < turns_.size(); ++at) {
      const std::span<const Word> open = open_of(at);
      const std::size_t sending = std::min<std::size_t>(open.size(), turns_[at].unsent);
      const Node place = rows_.precedence.place_of(turns_[at].node);
      std::size_t done = 0;
      do {
        std::memcpy(&choices_[sent_ + done], open.data() + done, step * sizeof(Word));
        std::fill_n(&senders_[sent_ + done], step, place);
      } while ((done += step) < sending);
      sent_ += sending;
    }
    turns_.clear();
  }

  /// Returns the nodes that are dropped.
  [[gnu::noinline]] std::span<const Node> deliver() {
    constexpr std::size_t lead = 12;
    const Words words = words_;
    Word* const requests = choices_.data();
    Node* const nodes = senders_.data();
    const std::size_t sent = std::exchange(sent_, 0);
    for (std::size_t at = 0; at < sent; ++at) {
      const Word choice = requests[at];
      requests[at] = words.from(nodes[at], choice);
      mailboxes_.prefetch_start(nodes[at] = words.node_in(choice));
    }
    std::size_t count = 0;
    for (std::size_t at = 0; at < sent; ++at) {
      const Node target = nodes[count] = nodes[at];
      requests[count] = requests[at];
      count += mailboxes_.may_refuse(target) ? 1 : 0;
    }
    std::size_t lost = 0;
    for (std::size_t at = 0; at < count; ++at) {
      mailboxes_.prefetch_places(nodes[std::min(at + lead, count - 1)]);
      const Word loser = requests[lost] = mailboxes_.post<Schedule>(nodes[at], requests[at]);
      lost += loser != nobody ? 1 : 0;
    }
    for (std::size_t at = 0; at < lost; ++at) runtime::prefetch(&askers_[nodes[at] = words.node_in(requests[at])]);
    return {nodes, lost};
  }

  const Rows& rows_;
  const Words words_;
  const Mailboxes& mailboxes_;
  Asker* const askers_;
  Shortlists shortlists_;
  Sifter<Row> sifter_;
  std::vector<Turn> turns_;            // of the nodes whose rows are to be read
  std::vector<Word> open_;             // their choices
  std::vector<std::uint32_t> ends_;    // of each turn's, after a 0
  std::vector<std::uint32_t> spoilt_;  // the turns with more choices than they want
  std::vector<Word> choices_;          // the outbox
  std::vector<Node> senders_;          // by their places
  std::size_t sent_ = 0;
  bool any_again_ = false;  // whether any of the turns has had a shortlist
};

}  // namespace pairup::b_matching
