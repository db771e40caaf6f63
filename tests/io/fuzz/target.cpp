// libFuzzer's way in, compiled once for each format.
#include <cstddef>
#include <cstdint>

#include "io/fuzz/check_input.hpp"

#ifndef PAIRUP_FUZZED_FORMAT
#define PAIRUP_FUZZED_FORMAT automatic
#endif

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  pairup::testing::check_input({reinterpret_cast<const char*>(data), size}, pairup::Format::PAIRUP_FUZZED_FORMAT);
  return 0;
}
