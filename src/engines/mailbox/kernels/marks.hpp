// Where many edges tie for one weight, one flat pass marks them, and among them the order is by id alone.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

#include "engines/mailbox/kernels/kernels.hpp"

namespace pairup::engines::mailbox {

/// The bits of a word of 64 nodes that are among `nodes`.
inline std::uint64_t bits_within(Range nodes, std::size_t word) {
  const std::uint64_t from_first = word == nodes.first / 64 ? UINT64_MAX << nodes.first % 64 : UINT64_MAX;
  return word == nodes.last / 64 ? from_first & ~(UINT64_MAX << nodes.last % 64) : from_first;
}

/// Which arcs of some consecutive rows of a whole graph have a given score, and which a higher one.
class Marks {
 public:
  /// Reads only the graph. Throws UnsoundRows.
  void find(const Rows& rows, Range nodes, Score score);

  [[nodiscard]] Range nodes() const { return nodes_; }
  [[nodiscard]] bool any_lighter() const { return any_lighter_; }

  /// The edges of a higher score, as their lower ends' requests, in the order of the arcs.
  [[nodiscard]] std::vector<Request> heavier_edges(const Rows& rows) const;

  /// Whether the targets never fall within a row.
  [[nodiscard]] bool sorted() const { return sorted_; }

  /// A bit for each of 64 nodes, from the word of the first: set unless it surely has no higher neighbour.
  [[nodiscard]] std::uint64_t may_ask(std::size_t word) const { return askers_[word - nodes_.first / 64]; }

  /// Makes may_ask() false for the nodes whose neighbours are all `taken`, which has a bit for each node.
  void rule_out(const Rows& rows, std::span<const std::uint64_t> taken);

  /// Calls visit(arc) for each of these arcs that has the score, until it returns true. Only if any_lighter().
  class Tied {
   public:
    explicit Tied(const Marks& marks) : bytes_(marks.bytes_.data()), base_(marks.first_arc_) {}

    template <class Visit>
    void each(graph::Arc begin, graph::Arc end, Visit visit) const {
      constexpr graph::Arc arcs_in_word = 29;  // as many as any eight bytes hold whole
      for (graph::Arc arc = begin; arc < end; arc += arcs_in_word) {
        std::uint64_t word = word_at(bytes_ + (arc - base_) / 4) >> ((arc - base_) % 4 * 2);
        for (word &= equal_bits >> (64 - 2 * std::min(end - arc, arcs_in_word)); word != 0; word &= word - 1) {
          if (visit(arc + static_cast<unsigned>(std::countr_zero(word)) / 2)) return;
        }
      }
    }

   private:
    const std::uint8_t* bytes_;
    graph::Arc base_;
  };

 private:
  static constexpr std::uint64_t equal_bits = 0x5555555555555555;
  static constexpr std::uint64_t higher_bits = ~equal_bits;

  static std::uint64_t word_at(const std::uint8_t* bytes) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return std::endian::native == std::endian::big ? __builtin_bswap64(word) : word;
  }

  std::optional<graph::Arc> mark_arcs(const Rows& rows, graph::Arc end, Score score);
  template <class Offset, class Target>
  graph::Arc find_askers(const Offset* offsets, const Target* targets);

  Range nodes_{};
  graph::Arc first_arc_ = 0;
  bool any_heavier_ = false;
  bool any_lighter_ = false;
  bool sorted_ = false;
  std::vector<std::uint8_t> bytes_;
  std::vector<std::uint64_t> askers_;
};

}  // namespace pairup::engines::mailbox
