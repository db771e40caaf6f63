// Drives real code through its schedules. The lanes run on fibers, and every order of their shared accesses is tried,
// but for those that only swap independent steps. A load may also return any older value that its memory order allows.
//
// This much of the C++ memory model is left out:
//  - Plain data always reads as last written. A missing release of that is ThreadSanitizer's to find.
//  - A load never sees a store that runs later, and the stores to a word take effect in the order that they run.
//  - A compare-exchange sees the newest value, and never fails without cause.
//  - A lane that has waited sees the newest values of what it was waiting for.
//
// An operation of ConcurrentQueue is one step, is first in and first out, and never misses an item that is there.
// States are told apart by 64-bit hashes, so one of two that collide is skipped.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "runtime/team.hpp"

namespace pairup::testing {

/// Makes a call on the team, and returns what was wrong or nothing. It must act alike whenever its lanes do.
using Check = std::function<std::string(runtime::Team&)>;

struct Exploration {
  std::uint64_t runs = 0, states = 0;
  std::string fault{};  ///< The first, with its schedule.
};

inline constexpr int unlimited = INT32_MAX;

/// Every order of the shared accesses, and every stale value that a load may see. With a limit, only the schedules with
/// that many upsets at most: stale loads, and switches away from a lane that could have gone on.
Exploration explore_all(int lanes, const Check& check, int most_upsets = unlimited);

/// One schedule, stale loads too, with a switch of lanes at about one step in `odds`. Returns the fault or nothing.
std::string explore_one(int lanes, std::uint64_t seed, std::uint32_t odds, const Check& check);

}  // namespace pairup::testing
