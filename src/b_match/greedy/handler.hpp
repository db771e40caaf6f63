// What a node with room for b partners does (Khan and others' b-Suitor, 2016):
//
//   1. It sends a REQUEST to each of the b heaviest neighbours that would accept it.
//   2. For each DROP it asks the next, until there is none.
//
// Several lanes may drop one node at once. Each adds to what it wants, and the one that raises that from 0 owns it.
#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <span>
#include <vector>

#include "b_match/greedy/greedy.hpp"
#include "b_match/greedy/mailboxes.hpp"
#include "b_match/greedy/sifter.hpp"

namespace pairup::b_matching {

/// An edge as its asker sees it. The greater goes first.
struct Choice {
  __extension__ using Rank = unsigned __int128;

  Rank rank;  ///< The score, the target's place inverted, and the arc's place in the row.

  static Choice of(Score score, Node place, graph::Arc arc) {
    return {Rank{static_cast<Word>(score) ^ sign_bit} << 64 | Word{~place} << 32 | arc};
  }
  [[nodiscard]] Score score() const { return static_cast<Score>(static_cast<Word>(rank >> 64) ^ sign_bit); }
  [[nodiscard]] Node place() const { return ~static_cast<Node>(rank >> 32); }
  [[nodiscard]] graph::Arc arc() const { return static_cast<std::uint32_t>(rank); }
  bool operator<(const Choice& other) const { return rank < other.rank; }
};

/// All but `wanted` is its owner's alone.
struct Asker {
  Choice last;                     ///< It has asked, or been refused by, all from here up.
  std::vector<Choice>* shortlist;  ///< Some of those next below, the best last.
  std::uint32_t scans;
  std::uint32_t wanted;  ///< Never 0 again once it has nobody left to ask.
};

/// One for each lane.
template <class Schedule>
class alignas(runtime::cache_line) Handler {
 public:
  Handler(const Rows& rows, Words words, const Mailboxes& mailboxes, Asker* askers, const Tuning& tuning)
      : rows_(rows), words_(words), mailboxes_(mailboxes), askers_(askers), tuning_(tuning) {}

  /// These nodes, which the lane owns, ask. Those that it owns afterwards are added to `owned`. Each step is a loop of
  /// its own, so that the cache misses overlap.
  void ask(std::span<const Node> nodes, std::vector<Node>& owned) {
    for (const Node node : nodes) {
      runtime::prefetch(rows_.offsets.address(node));
      runtime::prefetch(&askers_[node]);
      mailboxes_.prefetch_bar(node);
    }
    for (const Node node : nodes) rows_.prefetch(rows_.offsets[node]), rows_.prefetch(rows_.offsets[node] + 8);
    outbox_.clear();
    for (const Node node : nodes) {
      const auto wanted = Schedule::atomic(askers_[node].wanted);
      // Relaxed: whoever made this lane the owner has ordered the rest.
      const std::uint32_t count = wanted.load(std::memory_order_relaxed);
      // Release: pairs with the drop that next raises it from 0.
      if (choose(node, count) && wanted.fetch_sub(count, std::memory_order_release) != count) owned.push_back(node);
    }
    deliver();
    for (const Node node : dropped_) {
      // Acquire: pairs with the subtraction above, for the state of a node that this lane now owns.
      if (Schedule::atomic(askers_[node].wanted).fetch_add(1, std::memory_order_acquire) == 0) owned.push_back(node);
    }
  }

 private:
  struct Letter {
    Word request;
    Node target;
  };

  [[nodiscard]] Word bar(std::size_t node) const { return mailboxes_.bar<Schedule>(node); }

  void send(Node place, Choice choice) {
    const Node target = rows_.precedence.node_at(choice.place());
    mailboxes_.prefetch_start(target);
    outbox_.push_back({words_.of(choice.score(), place, choice.arc()), target});
  }

  /// Lists the neighbours that it has not asked and that would accept it. A node whose own mailbox is full will end
  /// with no worse than that.
  std::span<Choice> find_open(Node node, Node place) {
    const Choice last = askers_[node].last;
    const Words words = words_;
    const graph::Precedence precedence = rows_.precedence;
    if (open_.size() <= rows_.degree(node)) open_.resize(rows_.degree(node) + 1);
    Choice* next = open_.data();
    sift_row(rows_, node, words.floor_in(bar(node)), batch_, [&](const Requests& batch, graph::Arc first) {
      for (std::size_t at = 0, size = batch.size; at < size; ++at) {
        const engines::mailbox::Request arc = batch[at];
        *next = Choice::of(arc.score(), precedence.place_of(arc.target()), first + arc.asker());
        const bool unasked = *next < last, accepted = words.reaches(arc.score(), place, bar(arc.target()));
        next += unasked & accepted;
      }
    });
    return {open_.data(), next};
  }

  /// As best_of(), for very few: by single words, which go through registers with no branch. Fails if those leave a
  /// doubt.
  template <std::size_t count>
  bool move_best_to_end(std::span<Choice> open) const {
    const Words words = words_;
    const auto word_of = [words](Choice choice) { return words.of(choice.score(), choice.place(), 0); };
    std::array<Word, count + 1> best{};
    for (const Choice choice : open) {
      Word word = word_of(choice);
      for (Word& held : best) {
        const Word greater = std::max(held, word);
        word ^= held ^ greater;
        held = greater;
      }
    }
    const Word worst = best[count - 1];
    if (words.in_doubt(worst, best[count]) || (count > 1 && words.in_doubt(worst, best[count > 1 ? count - 2 : 0])))
      return false;
    std::array<std::size_t, count + 1> places{};
    for (std::size_t at = 0, found = 0; at < open.size(); ++at) places[found] = at, found += word_of(open[at]) >= worst;
    const std::span<Choice> chosen = open.last(count);
    for (std::size_t at = count; at-- > 0;) std::swap(open[places[at]], chosen[at]);
    std::size_t least = 0;
    for (std::size_t at = 1; at < count; ++at) least += word_of(chosen[at]) == worst ? at : 0;
    std::swap(chosen[0], chosen[least]);
    return true;
  }

  /// Moves the best few to the end, with the worst of them first.
  std::span<Choice> best_of(std::span<Choice> open, std::size_t count) const {
    if ((count == 1 && move_best_to_end<1>(open)) || (count == 2 && move_best_to_end<2>(open)) ||
        (count == 3 && move_best_to_end<3>(open)) || (count == 4 && move_best_to_end<4>(open)))
      return open.last(count);
    if (count > 8 && open.size() - count > 8) {
      std::nth_element(open.begin(), open.end() - static_cast<std::ptrdiff_t>(count), open.end());
      return open.last(count);
    }
    // With no branch to mispredict.
    const auto find = [](std::span<Choice> among, Choice::Rank flip) -> Choice& {
      std::size_t best = 0;
      Choice::Rank rank = among[0].rank ^ flip;
      for (std::size_t at = 1; at < among.size(); ++at) {
        const Choice::Rank other = among[at].rank ^ flip;
        const Word take = 0 - static_cast<Word>(other > rank);
        best ^= (best ^ at) & take;
        rank ^= (rank ^ other) & (Choice::Rank{take} << 64 | take);
      }
      return among[best];
    };
    if (count <= open.size() - count) {
      for (std::size_t left = open.size(); left > open.size() - count; --left)
        std::swap(find(open.first(left), 0), open[left - 1]);
    } else {
      for (std::size_t done = 0; done <= open.size() - count; ++done)
        std::swap(find(open.subspan(done), ~Choice::Rank{0}), open[done]);
    }
    return open.last(count);
  }

  /// Returns whether there were that many to ask, and may be more.
  bool choose(Node node, std::size_t count) {
    Asker& asker = askers_[node];
    const Node place = rows_.precedence.place_of(node);
    for (std::vector<Choice>* list = asker.shortlist; list != nullptr && !list->empty() && count != 0;
         list->pop_back()) {
      const Choice choice = asker.last = list->back();
      if (!words_.reaches(choice.score(), place, bar(rows_.precedence.node_at(choice.place())))) continue;
      send(place, choice);
      --count;
    }
    if (count == 0) return true;

    const std::span<Choice> open = find_open(node, place);
    const bool more = open.size() > count;
    const std::span<Choice> chosen = more ? best_of(open, count) : open;
    for (const Choice choice : chosen) send(place, choice);
    if (!more) return false;
    asker.last = chosen[0];
    if (rows_.degree(node) < tuning_.long_row || ++asker.scans <= tuning_.patience) return true;
    // Each list is twice as long as the last, so a row is read only a logarithm of times.
    const std::span<Choice> rest = open.first(open.size() - count);
    const std::span<Choice> next =
        best_of(rest, std::min(rest.size(), std::size_t{4} << std::min(asker.scans - tuning_.patience, 32U)));
    std::sort(next.begin(), next.end());
    if (asker.shortlist == nullptr) asker.shortlist = &shortlists_.emplace_back();
    asker.shortlist->assign(next.begin(), next.end());
    return true;
  }

  void deliver() {
    constexpr std::size_t lead = 12;
    dropped_.clear();
    for (std::size_t at = 0; at < outbox_.size(); ++at) {
      mailboxes_.prefetch_places(outbox_[std::min(at + lead, outbox_.size() - 1)].target);
      const Word loser = mailboxes_.post<Schedule>(outbox_[at].target, outbox_[at].request);
      if (loser == nobody) continue;
      dropped_.push_back(words_.asker_in(loser));
      runtime::prefetch(&askers_[dropped_.back()]);
    }
  }

  const Rows& rows_;
  const Words words_;
  const Mailboxes& mailboxes_;
  Asker* const askers_;
  const Tuning& tuning_;
  std::vector<Choice> open_;
  std::vector<Letter> outbox_;
  std::vector<Node> dropped_;
  std::deque<std::vector<Choice>> shortlists_;
  Requests batch_;
};

}  // namespace pairup::b_matching
