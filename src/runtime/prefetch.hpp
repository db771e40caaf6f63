// A prefetch that the compiler keeps.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pairup::runtime {

[[gnu::always_inline]] inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");  // or else g++ deletes the calls of any function that only prefetches
}

/// For an address that may lie outside any array, where a prefetch does nothing.
[[gnu::always_inline]] inline void prefetch(std::uintptr_t address) {
  prefetch(reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
}

template <class Element>
[[gnu::always_inline]] inline void prefetch_all(const Element* first, const Element* last) {
  constexpr std::ptrdiff_t in_line = 64 / sizeof(Element);
  for (std::ptrdiff_t at = 0; at < last - first; at += in_line) prefetch(first + at);
}

}  // namespace pairup::runtime
