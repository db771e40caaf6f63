#include "pairup/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/encoding.hpp"

namespace pairup::cli {

JsonObject& JsonObject::add(std::string_view key, std::string_view value) {
  fields_.append(fields_.empty() ? "\"" : ", \"").append(key).append("\": ").append(value);
  return *this;
}

JsonObject& JsonObject::text(std::string_view key, std::string_view value) {
  add(key, "\"");
  while (!value.empty()) {
    const std::size_t length = io::utf8_length(value);
    const auto first = static_cast<unsigned char>(value.front());
    if (length == 0) {
      fields_ += "\\ufffd";
    } else if (first < ' ' || first == 0x7f) {
      fields_ += fmt::format("\\u{:04x}", first);
    } else {
      if (first == '"' || first == '\\') fields_ += '\\';
      fields_ += value.substr(0, length);
    }
    value.remove_prefix(std::max<std::size_t>(length, 1));
  }
  fields_ += '"';
  return *this;
}

JsonObject& JsonObject::count(std::string_view key, std::uint64_t value) { return add(key, std::to_string(value)); }

JsonObject& JsonObject::number(std::string_view key, double value) {
  return std::isfinite(value) ? add(key, fmt::format("{}", value)) : null(key);
}

JsonObject& JsonObject::flag(std::string_view key, bool value) { return add(key, value ? "true" : "false"); }

JsonObject& JsonObject::null(std::string_view key) { return add(key, "null"); }

JsonObject& JsonObject::object(std::string_view key, const JsonObject& value) {
  return add(key, '{' + value.fields_ + '}');
}

}  // namespace pairup::cli
