#include "verify/long_number.hpp"

#include <cmath>
#include <limits>

namespace pairup::certificate {

bool LongNumber::exceeds(double value) const {
  if (std::isinf(value)) return value < 0;
  LongNumber rest = *this;
  rest.add(-Dyadic::of(value));
  return rest.sign() > 0;
}

double LongNumber::rounded_up() const {
  // Doubles that are not negative are in the order of their bits.
  std::int64_t low = 0;
  auto high = std::bit_cast<std::int64_t>(std::numeric_limits<double>::infinity());
  while (low < high) {
    const std::int64_t middle = low + (high - low) / 2;
    exceeds(std::bit_cast<double>(middle)) ? low = middle + 1 : high = middle;
  }
  return std::bit_cast<double>(low);
}

}  // namespace pairup::certificate
