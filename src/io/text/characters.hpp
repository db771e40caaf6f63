// Classes of ASCII characters, the same in every locale, and scans that take eight bytes at a time.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace pairup::io {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }
constexpr bool is_comment_mark(char c) { return c == '#' || c == '%'; }

/// Eight bytes, the first in the lowest place.
inline std::uint64_t load_word(const char* at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  return std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
}

constexpr std::uint64_t in_each_byte(unsigned char byte) { return 0x0101010101010101U * byte; }

/// The first line end or either delimiter, else `end`.
inline const char* find_field_end(const char* at, const char* end, char one, char other) {
  // A borrow can mark a byte wrongly, but only after one that is marked rightly.
  const auto marks = [](std::uint64_t word, char wanted) {
    word ^= in_each_byte(static_cast<unsigned char>(wanted));
    return (word - in_each_byte(1)) & ~word & in_each_byte(0x80);
  };
  for (; end - at >= 8; at += 8) {
    const std::uint64_t word = load_word(at);
    const std::uint64_t found = marks(word, one) | marks(word, other) | marks(word, '\n') | marks(word, '\r');
    if (found != 0) return at + std::countr_zero(found) / 8;
  }
  while (at != end && *at != one && *at != other && !is_line_end(*at)) ++at;
  return at;
}

}  // namespace pairup::io
