// Works on the gap from both sides: sweeps lower the bound, and the rematch and the searches raise the weight.
#pragma once

#include "improve/improver.hpp"
#include "improve/pairing.hpp"
#include "pricing/prices.hpp"
#include "pricing/rows.hpp"

namespace pairup::improver {

/// Returns once the prices prove both `gap` and the guarantee, or the work stops paying.
void close_gap(Rows& rows, Pairing& pairing, Prices& prices, double gap, const Tuning& tuning);

}  // namespace pairup::improver
