// A node that has more choices than it wants keeps the next few in order, so that a drop seldom has it read its row.
#pragma once

#include <span>
#include <vector>

#include "b_match/greedy/greedy.hpp"
#include "b_match/greedy/words.hpp"
#include "runtime/short_sorts.hpp"

namespace pairup::b_matching {

/// The lists that one lane has made. Any lane may read one that is handed to it, and none ever changes.
class Shortlists {
 public:
  Shortlists(Words words, const Tuning& tuning) : words_(words), tuning_(tuning) {}

  /// Moves the best `count` of a node's choices to the front, which must be fewer than all, and returns a list of the
  /// next. That ends in `nobody` if there are no others, or else in `closed`. Reads the sorts' slack after the choices.
  /// Each list is twice as long as the `earlier` one, so a row is read only a logarithm of times.
  const Word* make(Node node, std::span<Word> choices, std::size_t count, std::uint32_t earlier);

 private:
  [[nodiscard]] std::span<Word> contenders(std::span<Word> choices, std::size_t count) const;
  void order(Node node, std::span<Word> choices, std::size_t count, std::size_t listed) const;
  void settle_doubts(Node node, std::span<Word> sorted, std::size_t count) const;

  const Words words_;
  const Tuning& tuning_;
  const runtime::ShortSorts sorts_ = runtime::short_sorts();
  std::vector<runtime::Buffer<Word>> pages_;
  std::span<Word> room_;
};

}  // namespace pairup::b_matching
