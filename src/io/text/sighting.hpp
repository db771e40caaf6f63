#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pairup::io {

/// The first place in the file where something was seen.
struct Sighting {
  std::uint64_t line = 0;
  std::string text;

  explicit operator bool() const { return line != 0; }

  void note(std::uint64_t at, std::string_view seen) {
    // Within a line they come in no fixed order.
    if (line != 0 && (line < at || (line == at && text <= seen))) return;
    line = at;
    text = seen;
  }

  void note(const Sighting& other) {
    if (other) note(other.line, other.text);
  }
};

}  // namespace pairup::io
