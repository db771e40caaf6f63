// Numbers in text: quick paths for the usual spellings, and slow ones for all the others.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string_view>

#include "io/text/characters.hpp"

namespace pairup::io {

/// Reads up to 18 digits and returns what follows them. Eight bytes at `at` must be readable, and a non-digit follow.
inline const char* scan_digits(const char* at, std::uint64_t& value) {
  std::uint64_t word = load_word(at) ^ in_each_byte('0');
  const std::uint64_t others = ((word + in_each_byte(0x76)) | word) & in_each_byte(0x80);
  const int length = std::countr_zero(others) / 8;
  if (length == 0) return at;
  // Neighbouring digits are joined in pairs, then fours, then eights.
  word <<= 64 - 8 * length;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ffU;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffffU;
  value = (word * 10000 + (word >> 32)) & 0xffffffffU;
  if (length < 8) return at + length;
  const char* const last = at + 18;
  for (at += 8; at != last && is_digit(*at); ++at) value = value * 10 + static_cast<std::uint64_t>(*at - '0');
  return at;
}

/// Reads a finite number as C writes it and returns what follows, or `at` if there is none.
const char* scan_real(const char* at, const char* end, double& value);

/// All of `text`, also with a plus sign, a typeset minus or a Fortran exponent. The result may be NaN or infinite.
[[nodiscard]] std::optional<double> parse_real(std::string_view text);

/// All of `text`, exactly, also as 3.0 or 1e3.
[[nodiscard]] std::optional<std::int64_t> parse_integer(std::string_view text);

/// Whether a cell is empty, or has one of the usual words for that, such as NA, NaN or null.
[[nodiscard]] bool is_gap(std::string_view cell);

/// These throw BadInput for anything but a finite number, or a whole one.
[[nodiscard]] double real_weight(std::string_view text, std::uint64_t line);
[[nodiscard]] std::int64_t integer_weight(std::string_view text, std::uint64_t line);

}  // namespace pairup::io
