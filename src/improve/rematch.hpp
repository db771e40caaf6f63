// The greedy engine again, now taking first the edges with the most weight to spare over their ends' prices.
#pragma once

#include <pairup/match.hpp>
#include <span>

#include "engines/mailbox/tuning.hpp"
#include "improve/rows.hpp"

namespace pairup::improver {

[[nodiscard]] Matching rematch(Rows& rows, std::span<const float> prices, const engines::mailbox::Tuning& tuning);

}  // namespace pairup::improver
