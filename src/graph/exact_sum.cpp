#include "graph/exact_sum.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace pairup::graph {
namespace {

/// Two at a time, on every CPU.
using Doubles [[gnu::vector_size(16)]] = double;

constexpr std::size_t most_split = 1024;

/// Two doubles with exactly the sum of these, if they are positive and within 2^30 of each other. Each term is cut at
/// the same bit, so that neither the upper parts nor the lower round as they add up. The count is a multiple of four.
std::optional<std::array<double, 2>> split_sum(std::span<const double> terms) {
  const auto two_at = [terms](std::size_t at) { return Doubles{terms[at], terms[at + 1]}; };
  std::array<Doubles, 2> low{two_at(0), two_at(2)}, high = low;
  for (std::size_t at = 0; at < terms.size(); at += 4) {
    for (std::size_t half = 0; half < 2; ++half) {
      const Doubles two = two_at(at + 2 * half);
      low[half] = low[half] < two ? low[half] : two;
      high[half] = high[half] > two ? high[half] : two;
    }
  }
  const double least = std::min({low[0][0], low[0][1], low[1][0], low[1][1]});
  const double most = std::max({high[0][0], high[0][1], high[1][0], high[1][1]});
  if (least < 0x1p-900 || most > 0x1p900 || most > least * 0x1p30) return std::nullopt;

  const double cut = std::ldexp(2 * most_split, std::ilogb(most));
  std::array<Doubles, 2> upper{}, lower{};
  for (std::size_t at = 0; at < terms.size(); at += 4) {
    for (std::size_t half = 0; half < 2; ++half) {
      const Doubles two = two_at(at + 2 * half), part = (two + cut) - cut;
      upper[half] += part;
      lower[half] += two - part;
    }
  }
  const Doubles uppers = upper[0] + upper[1], lowers = lower[0] + lower[1];
  return std::array{uppers[0] + uppers[1], lowers[0] + lowers[1]};
}

}  // namespace

void ExactSum::add(std::span<const double> terms) {
  while (terms.size() >= 32) {
    const std::span<const double> some = terms.first(std::min(terms.size() / 4 * 4, most_split));
    const auto parts = split_sum(some);
    add_each(parts ? std::span<const double>(*parts) : some);
    terms = terms.subspan(some.size());
  }
  add_each(terms);
}

double ExactSum::rounded() const {
  auto limbs = limbs_;
  const auto carry_up = [&limbs] {
    for (std::size_t limb = 0; limb + 1 < limbs.size(); ++limb) {
      limbs[limb + 1] += limbs[limb] >> limb_bits;
      limbs[limb] &= UINT32_MAX;
    }
  };
  carry_up();
  const bool negative = limbs.back() < 0;
  if (negative) {
    for (Wide& limb : limbs) limb = -limb;
    carry_up();
  }

  std::size_t top = limbs.size() - 1;
  while (top > 2 && limbs[top] == 0) --top;
  Wide leading = limbs[top] << (2 * limb_bits) | limbs[top - 1] << limb_bits | limbs[top - 2];
  // One sticky bit for all the rest breaks a rounding tie the right way.
  if (std::any_of(limbs.data(), limbs.data() + top - 2, [](Wide limb) { return limb != 0; })) leading |= 1;
  const double magnitude = std::ldexp(static_cast<double>(leading), static_cast<int>((top - 2) * limb_bits) - 1074);
  return negative ? -magnitude : magnitude;
}

}  // namespace pairup::graph
