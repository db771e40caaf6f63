// All that one seed decides: the input, the solver, its thresholds, plan and instruction set, the number of threads and
// how they are disturbed. Inputs are small and awkward, so that rare paths run often.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "stress/contended.hpp"
#include "stress/disturber.hpp"
#include "stress/stress.hpp"
#include "stress/trial.hpp"

namespace pairup::stress {

enum class Pace : std::uint8_t {
  in_turns,  ///< See Disturbance.
  free,
  on_tbb,  ///< Undisturbed, and with the very machine code that match() runs.
};

inline constexpr std::array<std::string_view, 3> pace_names{"in turns", "running free", "on oneTBB"};

inline constexpr int most_drawn_threads = 64;

struct Case {
  std::uint64_t seed = 0, next_seed = 0;
  int threads = 0;
  Pace pace{};
  Contended input{};
  Order order{};
  std::uint64_t tie_seed = 0;
  Subject subject{};
  Disturbance disturbance{};
  /// The shared access at which a first call is cancelled. A second call must then work.
  std::optional<std::uint64_t> cancel_at{};
};

/// Of the plan, only `threads` and `engine` count. Throws Error for an unknown engine.
Case draw_case(std::uint64_t seed, const Plan& plan);

std::string describe(const Case& drawn);

}  // namespace pairup::stress
