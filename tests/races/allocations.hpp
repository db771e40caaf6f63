// This test program replaces operator new, to count blocks and to make one allocation go wrong.
#pragma once

#include <cstdint>

namespace pairup::testing {

/// Blocks not yet freed, over all threads.
std::int64_t live_blocks();

/// While it lives, the allocation of this number from now, on whichever thread, first calls `mishap`. If that returns
/// false, the allocation fails.
class AllocationMishap {
 public:
  static constexpr std::int64_t every_one = -1;

  explicit AllocationMishap(
      std::int64_t number, bool (*mishap)() = [] { return false; });
  ~AllocationMishap();
  AllocationMishap(const AllocationMishap&) = delete;
  AllocationMishap& operator=(const AllocationMishap&) = delete;

  [[nodiscard]] bool happened() const;
};

}  // namespace pairup::testing
