// Where most nodes have several heaviest neighbours, those edges tend to share one weight. One flat pass then marks
// them, and among them the order is by id alone.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

#include "engines/mailbox/mailboxes.hpp"
#include "engines/mailbox/rows.hpp"

namespace pairup::engines::mailbox {

/// Which arcs of some consecutive rows have a given score, and which a higher one.
class Marks {
 public:
  /// Reads only the graph. Throws UnsoundRows.
  void find(const Rows& rows, Range nodes, Score score);

  [[nodiscard]] Range nodes() const { return nodes_; }
  [[nodiscard]] Score score() const { return score_; }

  /// Whether any arc is higher, loops included.
  [[nodiscard]] bool any_higher() const { return any_higher_; }

  [[nodiscard]] bool all_equal() const { return all_equal_; }

  /// Small enough to live in registers. `Target` is the graph's.
  template <class Target>
  class Reader {
   public:
    Reader(const Marks& marks, const Rows& rows)
        : bytes_(marks.bytes_.data()),
          base_(rows.offsets[marks.nodes_.first]),
          targets_(static_cast<const Target*>(detail::Access::targets(rows.graph).data)),
          first_id_(static_cast<Node>(rows.first_id)) {}

    /// As each_equal() where all_equal().
    template <class Visit>
    bool each(graph::Arc begin, graph::Arc end, Visit visit) const {
      for (graph::Arc arc = begin; arc < end; ++arc) visit(static_cast<Node>(targets_[arc]) - first_id_);
      return true;
    }

    /// Calls visit(target) for each of these arcs that has the score. Returns whether all have it.
    template <class Visit>
    bool each_equal(graph::Arc begin, graph::Arc end, Visit visit) const {
      return each_marked(begin, end, equal_bits, visit);
    }

    /// Whether one of these arcs of `node` is higher and not a loop.
    [[nodiscard]] bool outdone(Node node, graph::Arc begin, graph::Arc end) const {
      bool found = false;
      each_marked(begin, end, higher_bits, [&](Node target) { found |= target != node; });
      return found;
    }

   private:
    template <class Visit>
    bool each_marked(graph::Arc begin, graph::Arc end, std::uint64_t kind, Visit visit) const {
      constexpr graph::Arc arcs_in_word = 29;  // as many as any eight bytes hold whole
      std::uint64_t missing = 0;
      for (graph::Arc arc = begin; arc < end; arc += arcs_in_word) {
        std::uint64_t word = 0;
        std::memcpy(&word, bytes_ + (arc - base_) / 4, sizeof word);
        if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
        const std::uint64_t wanted = kind >> (64 - 2 * std::min(end - arc, arcs_in_word));
        word = word >> ((arc - base_) % 4 * 2) & wanted;
        missing |= word ^ wanted;
        for (; word != 0; word &= word - 1) {
          visit(static_cast<Node>(targets_[arc + static_cast<unsigned>(std::countr_zero(word)) / 2]) - first_id_);
        }
      }
      return missing == 0;
    }

    const std::uint8_t* bytes_;
    graph::Arc base_;
    const Target* targets_;
    Node first_id_;
  };

  template <class Use>
  decltype(auto) read(const Rows& rows, Use use) const {
    if (graph::is_wide(detail::Access::targets(rows.graph).element)) return use(Reader<std::uint64_t>(*this, rows));
    return use(Reader<std::uint32_t>(*this, rows));
  }

 private:
  static constexpr std::uint64_t equal_bits = 0x5555555555555555;
  static constexpr std::uint64_t higher_bits = ~equal_bits;

  Range nodes_{};
  Score score_ = 0;
  bool any_higher_ = false;
  bool all_equal_ = false;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace pairup::engines::mailbox
