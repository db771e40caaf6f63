// A table's weights, whose decimal mark may be a point or a comma, and which may sit in NetworkX's dictionaries.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/numbers.hpp"

namespace pairup::io {

/// The first place in the file where something was seen.
struct Sighting {
  std::uint64_t line = 0;
  std::string text;

  explicit operator bool() const { return line != 0; }

  void note(std::uint64_t at, std::string_view seen) {
    if (line != 0 && line <= at) return;
    line = at;
    text = seen;
  }

  void note(const Sighting& other) {
    if (other) note(other.line, other.text);
  }
};

/// One for each lane. A lone comma is read as a decimal mark, and settle() checks that against the whole file.
class WeightReader {
 public:
  /// `decimal` as in ReadOptions.
  explicit WeightReader(char decimal) : decimal_(decimal) {}

  /// Throws BadInput for anything but a finite number.
  double read(std::string_view field, std::uint64_t line) {
    double value = 0;
    const char* const end = field.data() + field.size();
    const bool plain = !field.empty() && scan_real(field.data(), end, value) == end;
    return plain && takes_plain(field, line) ? value : read_unusual(field, line);
  }

  /// Whether a number that C could have written means what it means there.
  bool takes_plain(std::string_view number, std::uint64_t line) {
    if (sure_[point] || decimal_ == '.' || number.find('.') == std::string_view::npos) return true;
    if (decimal_ == 0) note_mark(number, '.', line);
    return decimal_ == 0;
  }

  /// The value under `key`, or under "weight" if that is empty. 1 if there is none, as in NetworkX.
  double read_attribute(std::string_view dictionary, std::string_view key, std::uint64_t line);

  [[nodiscard]] bool found_attribute() const { return found_attribute_; }

  void add(const WeightReader& other);

  /// Throws BadInput if the weights that were read are in doubt.
  void settle(char delimiter, std::string_view key, std::vector<std::string>& warnings) const;

 private:
  enum Mark { point, comma };

  double read_unusual(std::string_view field, std::uint64_t line);
  void note_mark(std::string_view number, char mark, std::uint64_t line);

  char decimal_;
  std::array<Sighting, 2> sure_;    // 1.5 and 1,5
  std::array<Sighting, 2> unsure_;  // 1.234 and 1,234
  bool found_attribute_ = false;
  Sighting without_attribute_, other_attribute_;
};

}  // namespace pairup::io
