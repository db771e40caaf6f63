// What the library throws, beside std::bad_alloc and, for a failing disk, std::system_error.
#pragma once

#include <pairup/export.h>

#include <stdexcept>

namespace pairup {

/// Bad input or a bad option. The message names the file and line, or the edge, and the cause.
class PAIRUP_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The call's stop token was triggered before it finished.
class PAIRUP_API Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace pairup
