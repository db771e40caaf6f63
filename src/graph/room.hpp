// How many partners each node may have.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <pairup/error.hpp>

#include "graph/access.hpp"
#include "graph/node_numbers.hpp"

namespace pairup::graph {

class Room {
 public:
  /// Throws Error for a negative capacity, or the wrong number of them.
  Room(const Capacities& capacities, Node nodes, runtime::Team& team)
      : each_(detail::Access::for_each(capacities), "capacities", nodes, team, 0),
        all_(detail::Access::for_all(capacities)) {
    if (all_ < 0) throw Error(fmt::format("the capacity is {}; it must not be negative", all_));
  }

  /// No node can have more partners than this type holds.
  Node operator[](std::size_t node) const {
    return static_cast<Node>(std::min<std::int64_t>(each_.given() ? each_[node] : all_, UINT32_MAX));
  }

 private:
  NodeNumbers each_;
  std::int64_t all_;
};

}  // namespace pairup::graph
