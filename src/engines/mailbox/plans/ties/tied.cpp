// Lanes read and check their rows side by side, and take turns only for the pairing. In a grid nearly every node takes
// the neighbour that lies a fixed step on, so a turn pairs 64 nodes with a few operations on words. In other graphs a
// turn must read rows, and the turns take half of the time or more. So those take turns only on up to four lanes.
//
// Two kinds of grid read rows too. One has unsorted rows, and a step over 1. The other has lines of odd length, and
// diagonals that also tie: the node that is left over in each line upsets the next line.
#include "engines/mailbox/plans/ties/tied.hpp"

namespace pairup::engines::mailbox {
namespace {

/// The first, third, fifth ... bit of each run of set bits.
std::uint64_t every_other_in_runs(std::uint64_t bits) {
  constexpr std::uint64_t even_bits = 0x5555555555555555;
  const std::uint64_t even_starts = bits & ~(bits << 1) & even_bits;
  // Adding its first bit to a run carries through it, and so clears just that run.
  const std::uint64_t runs_from_even = bits & ~(bits + even_starts);
  return (runs_from_even & even_bits) | (bits & ~runs_from_even & ~even_bits);
}

/// In a grid nearly every node takes the one that lies a fixed step on, and a word of them can do so at once. Of the
/// nodes that are `waiting` to ask, those that are `able` would take that node, and it is free. Returns the ones that
/// are sure to get it: those that come before the first node that must look at its row.
std::uint64_t sure_of_step(std::uint64_t waiting, std::uint64_t able, Node step) {
  std::uint64_t stepping = 0, stepped_on = 0;
  if (step == 1) {
    stepping = every_other_in_runs(able);
    stepped_on = stepping << 1;
  } else {
    // Nodes that are less than a step apart cannot take each other.
    stepping = step < nodes_in_word ? able & ((lowest_bit(waiting) << step) - 1) : able;
  }
  return stepping & (lowest_bit(waiting & ~stepping & ~stepped_on) - 1);
}

/// The node's lowest free neighbour among the tied and higher, or `unmatched`, in a row of any order. Each arc must be
/// read then, so none is branched on.
template <class Offset, class Target, class Tied>
[[gnu::always_inline]] inline Node first_free(const Offset* offsets, const Target* targets, Tied tied, NodeBits taken,
                                              std::size_t node) {
  Node first = unmatched;
  tied.for_each(offsets[node], offsets[node + 1], [&](graph::Arc arc) {
    const auto target = static_cast<Node>(targets[arc]);
    const Node unless_free = Node{0} - static_cast<Node>(taken.has(target) | (target <= node));
    first = std::min(first, target | unless_free);
    return false;
  });
  return first;
}

/// The same for a sorted row, where the search ends at the first that is free.
template <class Offset, class Target, class Tied>
[[gnu::always_inline]] inline Node first_free_in_sorted(const Offset* offsets, const Target* targets, Tied tied,
                                                        NodeBits taken, std::size_t node) {
  Node first = unmatched;
  tied.for_each(offsets[node], offsets[node + 1], [&](graph::Arc arc) {
    const auto target = static_cast<Node>(targets[arc]);
    if (taken.has(target) | (target <= node)) return false;
    first = target;
    return true;
  });
  return first;
}

// Three ways to go on within a word. Each is called with the nodes that are `waiting` to ask, before the first of them
// looks at its row. It returns those that it has paired by their steps.

struct JustRows {
  std::uint64_t operator()(std::size_t /*word*/, std::uint64_t /*waiting*/) const { return 0; }
};

class ReadAhead {
 public:
  /// About half of a block's nodes look at their rows, so each of those prefetches two rows' worth of the next block.
  ReadAhead(const ScoredRows& rows, Range nodes)
      : rows_(&rows),
        upcoming_(rows.offsets[nodes.last]),
        lines_(std::min(most_lines, 2 * (upcoming_ - rows.offsets[nodes.first]) / nodes.size() / arcs_in_line + 1)) {}

  std::uint64_t operator()(std::size_t /*word*/, std::uint64_t /*waiting*/) {
    for (graph::Arc line = 0; line < lines_; ++line, upcoming_ += arcs_in_line) rows_->prefetch(upcoming_);
    return 0;
  }

 private:
  static constexpr graph::Arc arcs_in_line = 8;  ///< Their weights fill a cache line.
  static constexpr graph::Arc most_lines = 8;    ///< More at once would only wait for each other.

  const ScoredRows* rows_;
  graph::Arc upcoming_, lines_;
};

struct TakeSteps {
  std::uint64_t operator()(std::size_t word, std::uint64_t waiting) const {
    const std::uint64_t steppers = waiting & marks->takes_step(word);
    // Near the last node, one step on may lie outside the bits.
    if (steppers == 0) return 0;
    const std::size_t one_step_on = word * nodes_in_word + step;
    const std::uint64_t sure = sure_of_step(waiting, steppers & ~taken.from(one_step_on), step);
    taken.word(word) |= sure;
    taken.add_from(one_step_on, sure);
    return sure;
  }

  const Marks* marks;
  NodeBits taken;
  Node step;
};

}  // namespace

void BlockPairs::find(const Marks& marks, NodeBits taken) {
  nodes_ = marks.nodes();
  const auto find_by = [&](auto mate_for) {
    if (marks.has_steps()) return find_with(marks, taken, mate_for, TakeSteps{&marks, taken, step_});
    if (reads_ahead_) return find_with(marks, taken, mate_for, ReadAhead(rows_, nodes_));
    find_with(marks, taken, mate_for, JustRows());
  };
  graph::visit_rows(rows_.graph, [&](const auto* offsets, const auto* targets) {
    const auto find_among = [&](auto tied) {
      if (marks.sorted())
        return find_by([=](Node node) { return first_free_in_sorted(offsets, targets, tied, taken, node); });
      find_by([=](Node node) { return first_free(offsets, targets, tied, taken, node); });
    };
    marks.any_lighter() ? find_among(marks.tied_arcs()) : find_among(EveryArc());
  });
}

/// Out of line, so that each kind of search has the registers to itself.
template <class MateFor, class BeforeRow>
[[gnu::noinline]] void BlockPairs::find_with(const Marks& marks, NodeBits taken, MateFor mate_for,
                                             BeforeRow before_row) {
  const Range nodes = nodes_;
  Pair* next = others_.data();
  Outcome* outcome = outcomes_.data();
  for (std::size_t word = nodes.first / nodes_in_word; word * nodes_in_word < nodes.last; ++word) {
    std::uint64_t stepped = 0;
    for (std::uint64_t waiting = marks.may_ask(word); (waiting &= ~taken.word(word)) != 0; waiting &= waiting - 1) {
      if (const std::uint64_t sure = before_row(word, waiting); sure != 0) {
        stepped |= sure;
        if ((waiting &= ~taken.word(word)) == 0) break;
      }
      const Node node = lowest_node(word, waiting);
      const Node mate = mate_for(node);
      if (mate == unmatched) continue;
      *next++ = {node, mate};
      taken.word(word) |= lowest_bit(waiting);
      taken.add(mate);
    }
    *outcome++ = {stepped, bits_within(nodes, word) & ~taken.word(word)};
  }
  other_count_ = static_cast<std::size_t>(next - others_.data());
}

std::size_t BlockPairs::write_mates(Node* mates) const {
  std::size_t count = 0;
  const auto write = [&](Node low, Node high) {
    mates[low] = high;
    mates[high] = low;
    ++count;
  };
  for (const Pair pair : others_.span().first(other_count_)) write(pair.low, pair.high);
  const std::size_t first_word = nodes_.first / nodes_in_word;
  for (std::size_t word = first_word; word * nodes_in_word < nodes_.last; ++word) {
    const Outcome outcome = outcomes_[word - first_word];
    for (std::uint64_t left = outcome.stepped; left != 0; left &= left - 1)
      write(lowest_node(word, left), lowest_node(word, left) + step_);
    for (std::uint64_t left = outcome.free; left != 0; left &= left - 1) mates[lowest_node(word, left)] = unmatched;
  }
  return count;
}

}  // namespace pairup::engines::mailbox
