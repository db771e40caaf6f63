// Calls timed side by side, and the geometric means of their ratios.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace pairup::bench {

template <class Call>
double seconds(Call&& call) {
  const auto start = std::chrono::steady_clock::now();
  call();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The calls take turns, so that a slow spell of the machine falls on all alike.
template <class... Calls>
std::array<double, sizeof...(Calls)> best_seconds(int repeats, Calls... calls) {
  std::array<double, sizeof...(Calls)> best;
  best.fill(HUGE_VAL);
  for (int repeat = 0; repeat < repeats; ++repeat) {
    std::size_t place = 0;
    ((best[place] = std::min(best[place], seconds(calls)), ++place), ...);
  }
  return best;
}

/// Throws WrongAnswer with `fault` unless `right`.
void require(bool right, const std::string& fault);

class Tally {
 public:
  void add(const std::string& measure, double ratio) { ratios_[measure].push_back(ratio); }

  /// The geometric mean and the least of each measure.
  void print() const;

 private:
  std::map<std::string, std::vector<double>> ratios_;
};

/// A whole main(): calls `run` on each argument, and prints the tally. A wrong answer gives the status 1.
int run_races(int count, char** arguments, const char* usage,
              const std::function<void(Tally&, const std::string&)>& run);

}  // namespace pairup::bench
