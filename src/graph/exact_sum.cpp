#include "graph/exact_sum.hpp"

#include <algorithm>
#include <cmath>

namespace pairup::graph {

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
