// What a run of pairup-bench-match measures, from its command line.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/retype.hpp"

namespace pairup::bench {

/// A family at a scale, or a file.
struct Source {
  std::string family;
  int scale = 0;
  std::string path;
  std::vector<std::string> engines;
};

struct Plan {
  std::vector<Source> sources;
  std::vector<Types> types;
  std::vector<std::string> instruction_sets;
  std::vector<int> threads;
  bool pin = false;
  int repeats = 3;
  std::uint64_t seed = 1;
  std::string export_folder;
  std::vector<std::string> benchmark_flags;  ///< For Google Benchmark.
};

/// Returns the exit status if there is nothing to run: after help, or a mistake in the arguments.
[[nodiscard]] std::optional<int> read_plan(int argc, const char* const* argv, Plan& plan);

}  // namespace pairup::bench
