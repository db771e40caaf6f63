#include "io/edges/repeats.hpp"

#include <algorithm>
#include <cmath>

#include "graph/edge_order.hpp"

namespace pairup::io {
namespace {

template <class Weight>
Word extreme(std::span<const Word> weights, Order order, Repeats repeats) {
  const auto lighter = [order](Word one, Word other) {
    const auto a = std::bit_cast<Weight>(one), b = std::bit_cast<Weight>(other);
    return order == Order::magnitude ? graph::rank_of(a, order) < graph::rank_of(b, order) : a < b;
  };
  return repeats == Repeats::max ? std::ranges::max(weights, lighter) : std::ranges::min(weights, lighter);
}

std::optional<Word> sum_of_integers(std::span<const Word> weights, Order order) {
  __extension__ __int128 sum = 0;
  for (const Word word : weights) {
    if (order == Order::magnitude) {
      sum += word;
    } else {
      sum += std::bit_cast<std::int64_t>(word);
    }
  }
  if (sum > INT64_MAX || sum < INT64_MIN) return std::nullopt;
  return to_word(static_cast<std::int64_t>(sum));
}

std::optional<Word> sum_of_reals(std::span<Word> weights) {
  std::ranges::sort(weights, [](Word a, Word b) { return std::bit_cast<double>(a) < std::bit_cast<double>(b); });
  double sum = 0;
  for (const Word word : weights) sum += std::bit_cast<double>(word);
  if (!std::isfinite(sum)) return std::nullopt;
  return to_word(sum);
}

}  // namespace

void WeightRules::normalise(std::span<Word> weights) const {
  if (order_ != Order::magnitude) {
    if (integer_) return;
    for (Word& word : weights) word = to_word(std::bit_cast<double>(word) + 0.0);
  } else if (integer_) {
    for (Word& word : weights) word = graph::rank_of(std::bit_cast<std::int64_t>(word), order_);
  } else {
    for (Word& word : weights) word = to_word(std::fabs(std::bit_cast<double>(word)));
  }
}

std::optional<Word> WeightRules::combine(std::span<Word> weights) const {
  if (repeats_ == Repeats::sum) return integer_ ? sum_of_integers(weights, order_) : sum_of_reals(weights);
  return integer_ ? extreme<std::int64_t>(weights, order_, repeats_) : extreme<double>(weights, order_, repeats_);
}

std::uint64_t WeightRules::count_unpairable(std::span<const Word> weights) const {
  // The bits of a normalised double, read as an integer, have its sign and are zero only if it is.
  std::uint64_t count = 0;
  for (const Word word : weights) count += graph::may_pair(std::bit_cast<std::int64_t>(word), order_) ? 0 : 1;
  return count;
}

}  // namespace pairup::io
