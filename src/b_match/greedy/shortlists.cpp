#include "b_match/greedy/shortlists.hpp"

#include <algorithm>
#include <cstring>

namespace pairup::b_matching {

/// Keeps at least the best `count`: so many groups each have one that is as good as the worst of their bests.
std::span<Word> Shortlists::contenders(std::span<Word> choices, std::size_t count) const {
  const std::size_t group = choices.size() / count;
  Word least = closed;
  for (std::size_t first = 0; first < group * count; first += group) {
    Word best = nobody;
    for (const Word choice : choices.subspan(first, group)) best = std::max(best, choice);
    least = std::min(least, best);
  }
  if (!words_.exact()) least = words_.floor_of(least);
  std::size_t kept = 0;
  for (const Word choice : choices) choices[kept] = choice, kept += choice >= least ? 1 : 0;
  return choices.first(kept);
}

/// Puts right, as far as the first `count`, the runs whose leading bits are the same.
void Shortlists::settle_doubts(Node node, std::span<Word> sorted, std::size_t count) const {
  const auto goes_before = [&](Word a, Word b) { return words_.goes_before(node, a, b); };
  for (std::size_t first = 0; first < count && first + 1 < sorted.size(); ++first) {
    if (!words_.in_doubt(sorted[first], sorted[first + 1])) [[likely]] {
      continue;
    }
    std::size_t last = first + 2;
    while (last < sorted.size() && words_.in_doubt(sorted[first], sorted[last])) ++last;
    const std::span run = sorted.subspan(first, last - first);
    if (!std::ranges::is_sorted(run, goes_before)) std::ranges::sort(run, goes_before);
    first = last - 1;
  }
}

/// The best `count` come first, and then the next `listed` in order. The others may be lost.
void Shortlists::order(Node node, std::span<Word> choices, std::size_t count, std::size_t listed) const {
  const std::size_t needed = count + listed;
  if (choices.size() >= 4 * needed) choices = contenders(choices, needed);
  if (choices.size() <= std::min<std::size_t>(tuning_.short_row, runtime::most_sorted)) {
    sorts_.sort_falling(choices.data(), choices.size());
    if (!words_.exact()) settle_doubts(node, choices, needed);
    return;
  }
  const auto goes_before = [&](Word a, Word b) { return words_.goes_before(node, a, b); };
  Word* const first = choices.data();
  std::nth_element(first, first + needed, first + choices.size(), goes_before);
  std::nth_element(first, first + count, first + needed, goes_before);
  std::sort(first + count, first + needed, goes_before);
}

const Word* Shortlists::make(Node node, std::span<Word> choices, std::size_t count, std::uint32_t earlier) {
  const std::size_t others = choices.size() - count;
  const std::size_t listed = std::min(others, (tuning_.shortlist + count / 4) << std::min(earlier, 32U));
  order(node, choices, count, listed);

  constexpr std::size_t step = 8;  // copied at once, so that the loop seldom turns
  if (room_.size() < listed + step) {
    const std::size_t page = std::size_t{256} << std::min<std::size_t>(2 * pages_.size(), 10);
    room_ = pages_.emplace_back(std::max(listed + step, page)).span();
  }
  Word* const list = room_.data();
  for (std::size_t at = 0; at < listed; at += step) std::memcpy(list + at, &choices[count + at], step * sizeof(Word));
  list[listed] = listed == others ? nobody : closed;
  room_ = room_.subspan(listed + 1);
  return list;
}

}  // namespace pairup::b_matching
