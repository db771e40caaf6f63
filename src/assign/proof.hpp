// From the solver's doubles to a certificate, rounding outwards.
#pragma once

#include <pairup/check.hpp>

#include "assign/shortlists.hpp"
#include "assign/state.hpp"

namespace pairup::assignment {

/// Every row must have a column. `least_cost` is that of the whole table. Throws GiveUp if the rounding has left a
/// wider gap than match_exact() promises.
[[nodiscard]] Certificate prove(const Costs& costs, Shortlists& lists, const State& state, double least_cost);

}  // namespace pairup::assignment
