#include "harness/memory.hpp"

#include <malloc.h>

#include <algorithm>
#include <fstream>
#include <string>
#include <string_view>

namespace pairup::bench {
namespace {

std::optional<std::uint64_t> high_water_mark() {
  constexpr std::string_view field = "VmHWM:";
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(field)) return std::stoull(line.substr(field.size())) << 10;
  }
  return std::nullopt;
}

bool lower_high_water_mark() {
  constexpr std::string_view reset_peak = "5";  // see proc(5)
  std::ofstream control("/proc/self/clear_refs");
  return static_cast<bool>(control << reset_peak << std::flush);
}

}  // namespace

PeakMemory::PeakMemory() {
#ifdef __GLIBC__
  malloc_trim(0);  // or the work could reuse freed pages unseen
#endif
  if (lower_high_water_mark()) baseline_ = high_water_mark();
}

std::optional<std::uint64_t> PeakMemory::bytes() const {
  const std::optional<std::uint64_t> peak = high_water_mark();
  if (!baseline_ || !peak) return std::nullopt;
  return *peak - std::min(*peak, *baseline_);
}

}  // namespace pairup::bench
