// The instruction sets that the kernels are compiled for. To be included before Highway.
#pragma once

// Rows are short, and AVX-512 gains nothing on them; SSSE3 cannot compare 64-bit lanes; and vectors of a size unknown
// to the compiler cannot be members of a struct.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#endif
