#include "improve/rematch.hpp"

#include <bit>
#include <cstdint>

#include "engines/engines.hpp"

namespace pairup::improver {
namespace {

/// A positive float that rises with `surplus`. Adding a constant instead would round the light edges' surplus away.
/// `noise` breaks ties, which would make long chains of refusals, and crowd the pairs at the low ids.
float positive_key(float surplus, std::uint64_t noise) {
  const auto bits = std::bit_cast<std::int32_t>(surplus);
  const std::int32_t rising = bits ^ ((bits >> 31) & INT32_MAX);
  return std::bit_cast<float>(std::bit_cast<std::int32_t>(1.0F) +
                              ((rising >> 2) ^ static_cast<std::int32_t>(noise & 0xff)));
}

}  // namespace

Matching rematch(pricing::Rows& rows, std::span<const float> prices, const engines::mailbox::Tuning& tuning) {
  return rows.with_keys(
      [prices](Node node, Node neighbour, float weight) {
        // The prices are added first, so that both ends get the same bits.
        return weight > 0
                   ? positive_key(weight - (prices[node] + prices[neighbour]), pricing::scrambled(node, neighbour))
                   : 0;
      },
      [&](const GraphView& keyed) { return engines::match_mailbox(keyed, Order::heaviest, 0, rows.team(), tuning); });
}

}  // namespace pairup::improver
