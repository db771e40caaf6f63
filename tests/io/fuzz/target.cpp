// libFuzzer's way in, compiled once for each format.
#include <cstddef>
#include <cstdint>

#include "io/fuzz/check_input.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  pairup::testing::check_input({reinterpret_cast<const char*>(data), size}, pairup::Format::PAIRUP_FUZZED_FORMAT);
  return 0;
}
