// A prefetch that the compiler keeps.
#pragma once

#include <cstdint>

namespace pairup::engines::mailbox {

/// The address may lie outside any array, where a prefetch does nothing.
[[gnu::always_inline]] inline void prefetch(std::uintptr_t address) {
  __builtin_prefetch(reinterpret_cast<const void*>(address));
  asm volatile("");  // or else g++ deletes the calls of any function that only prefetches
}

}  // namespace pairup::engines::mailbox
