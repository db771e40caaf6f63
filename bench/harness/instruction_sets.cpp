#include "harness/instruction_sets.hpp"

#include <hwy/targets.h>

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <pairup/error.hpp>

namespace pairup::bench {
namespace {

// Listed once, before any is disabled.
const std::vector<std::int64_t>& targets() {
  static const std::vector<std::int64_t> all = hwy::SupportedAndGeneratedTargets();
  return all;
}

std::string name_of(std::int64_t target) {
  std::string name = hwy::TargetName(target);
  for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
  return name;
}

}  // namespace

const std::vector<std::string>& instruction_sets() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> found(targets().size());
    std::ranges::transform(targets(), found.begin(), name_of);
    return found;
  }();
  return names;
}

void use_instruction_set(const std::string& name) {
  const auto target = std::ranges::find(targets(), name, name_of);
  if (target == targets().end()) throw Error("this CPU or build has no instruction set '" + name + "'");
  hwy::DisableTargets(*target - 1);  // each target is one bit, and the better ones are lower
}

}  // namespace pairup::bench
