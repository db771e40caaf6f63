// Sums that do not depend on the order of their terms, so that both ends of a coarse edge get the same bits.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "graph/exact_sum.hpp"

namespace pairup::coarsening {

/// Returns what the rounding lost (Knuth's two-sum).
inline double add_to(double& sum, double term) {
  const double before = std::exchange(sum, sum + term), part = sum - before;
  return (before - (sum - part)) + (term - part);
}

/// A running sum. add() returns false once value() may no longer be the exact sum, rounded once.
template <class Sum>
struct QuickSum {
  Sum high = 0, low = 0;

  bool add(Sum term) { return add_to(low, add_to(high, term)) == 0 && std::isfinite(high + low); }
  [[nodiscard]] Sum value() const { return high + low; }
};

template <>
struct QuickSum<std::int64_t> {
  std::int64_t sum = 0;

  bool add(std::int64_t term) { return !__builtin_add_overflow(sum, term, &sum); }
  [[nodiscard]] std::int64_t value() const { return sum; }
};

/// Exact, and rounded once. Nothing if it overflows.
inline std::optional<double> sum_of(std::span<const double> terms) {
  QuickSum<double> quick;
  if (std::ranges::all_of(terms, [&](double term) { return quick.add(term); })) return quick.value();
  graph::ExactSum long_sum;
  long_sum.add(terms);
  const double sum = long_sum.rounded() + 0;
  return std::isfinite(sum) ? std::optional(sum) : std::nullopt;
}

inline std::optional<std::int64_t> sum_of(std::span<const std::int64_t> terms) {
  graph::Wide sum = 0;
  for (const std::int64_t term : terms) sum += term;
  return sum == static_cast<std::int64_t>(sum) ? std::optional(static_cast<std::int64_t>(sum)) : std::nullopt;
}

/// Calls keep(term) for terms of the same exact sum: no more than there are, and usually one or two. Each call comes
/// after as many terms have been read.
template <class Keep>
void condense(std::span<const double> terms, Keep keep) {
  double high = terms[0], low = 0;
  for (const double term : terms.subspan(1)) {
    double new_high = high, new_low = low;
    const double lost = add_to(new_low, add_to(new_high, term));
    if (std::isfinite(lost)) high = new_high, low = new_low;
    if (lost != 0) keep(std::isfinite(lost) ? lost : term);
  }
  keep(high);
  if (low != 0) keep(low);
}

template <class Keep>
void condense(std::span<const std::int64_t> terms, Keep keep) {
  std::int64_t sum = 0;
  for (const std::int64_t term : terms) {
    std::int64_t next = 0;
    if (__builtin_add_overflow(sum, term, &next)) keep(sum), next = term;
    sum = next;
  }
  keep(sum);
}

}  // namespace pairup::coarsening
