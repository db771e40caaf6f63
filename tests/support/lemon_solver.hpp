// LEMON's headers do not compile as C++20, so they stay behind this one. Use optimum.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pairup::testing {

struct WholeEdge {
  std::uint32_t one, other;
  std::int64_t weight;
};

struct LemonResult {
  std::vector<std::size_t> chosen;
  double seconds = 0;
};

LemonResult solve_with_lemon(std::uint32_t nodes, const std::vector<WholeEdge>& edges);

}  // namespace pairup::testing
