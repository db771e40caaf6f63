// Any bytes give capacities that are not negative, or an error.
#include <algorithm>
#include <cstdlib>

#include "io/message.hpp"
#include "io/table/capacities.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace pairup;
  for (const io::Names& names : {io::Names{.count = 12}, io::Names{.count = 12, .left_count = 3}}) {
    std::vector<std::int64_t> capacities(names.count, 1);
    try {
      static_cast<void>(io::read_capacities(io::memory_stream({bytes, size}), names, capacities));
    } catch (const io::BadInput&) {
      continue;
    }
    if (std::ranges::min(capacities) < 0) std::abort();
  }
  return 0;
}
