#include "harness/race.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <span>

#include "harness/workload.hpp"

namespace pairup::bench {

void require(bool right, const std::string& fault) {
  if (!right) throw WrongAnswer("wrong answer: " + fault);
}

void Tally::print() const {
  for (const auto& [measure, ratios] : ratios_) {
    double logs = 0;
    for (const double ratio : ratios) logs += std::log(ratio);
    fmt::print("{}: {:.2f} as a mean, {:.2f} at least\n", measure, std::exp(logs / static_cast<double>(ratios.size())),
               std::ranges::min(ratios));
  }
}

int run_races(int count, char** arguments, const char* usage,
              const std::function<void(Tally&, const std::string&)>& run) try {
  const std::span given(arguments + 1, arguments + count);
  if (given.empty() || std::ranges::any_of(given, [](const char* text) { return *text == '-'; })) {
    std::fputs(usage, stderr);
    return 2;
  }
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  Tally tally;
  for (const char* argument : given) run(tally, argument);
  tally.print();
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return dynamic_cast<const WrongAnswer*>(&error) != nullptr ? 1 : 2;
}

}  // namespace pairup::bench
