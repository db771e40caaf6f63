// A thread's first exception needs memory of its own.
#pragma once

#include <exception>

namespace pairup::runtime {

/// In a library that was loaded at run time, glibc allocates a thread's record of exceptions on its first use, and ends
/// the process if it cannot. That first use would often be the throw of std::bad_alloc. So a thread calls this before
/// it starts its work.
inline void prepare_to_throw() {
  // Volatile, since the compiler may drop a call whose result is not used.
  [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
}

}  // namespace pairup::runtime
