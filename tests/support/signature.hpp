// For the tests that hold released functions to their types.
#pragma once

#include <type_traits>

namespace pairup::testing {

/// Compiles only if `pointer` is a pointer to a function or member of just this type.
template <class Pointer>
constexpr bool is(std::type_identity_t<Pointer> /*pointer*/) {
  return true;
}

}  // namespace pairup::testing
