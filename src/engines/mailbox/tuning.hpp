// The mailbox engine's thresholds. They change the time and never the pairs; tests shrink them to reach every path.
#pragma once

#include <cstdint>

namespace pairup::engines::mailbox {

struct Tuning {
  /// Nodes that a lane takes at a time, from 1 up.
  std::uint32_t block = 1024;
};

}  // namespace pairup::engines::mailbox
