// Writes the flat JSON objects of --json and --trace.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pairup::cli {

/// Fields come out in the order in which they are added, on one line.
class JsonObject {
 public:
  /// Always a string, whatever it looks like. A byte that is not UTF-8 becomes U+FFFD.
  JsonObject& text(std::string_view key, std::string_view value);
  JsonObject& count(std::string_view key, std::uint64_t value);
  /// Reads back bit for bit. A total that overflowed is null, since JSON has no infinity.
  JsonObject& number(std::string_view key, double value);
  JsonObject& flag(std::string_view key, bool value);
  JsonObject& null(std::string_view key);
  JsonObject& object(std::string_view key, const JsonObject& value);

  /// With its line end.
  [[nodiscard]] std::string line() const { return '{' + fields_ + "}\n"; }

 private:
  JsonObject& add(std::string_view key, std::string_view value);

  std::string fields_;
};

}  // namespace pairup::cli
