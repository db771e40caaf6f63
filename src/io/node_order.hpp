// Sorts names into node order, in parallel.
#pragma once

#include <pairup/graph.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/team.hpp"

namespace pairup::io {

/// The indices of the names, as name_goes_before() orders them.
[[nodiscard]] std::vector<Node> node_order(std::span<const std::string_view> names, bool numeric, runtime::Team& team);

}  // namespace pairup::io
