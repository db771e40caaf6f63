// The words of errors and warnings.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <pairup/error.hpp>
#include <string>
#include <string_view>

namespace pairup::io {

/// Text with control characters and bytes that are not UTF-8 written as escapes, so that a terminal only shows it.
[[nodiscard]] std::string printable(std::string_view text);

/// A user's text for a message: printable, in quotes, and cut if it is long.
[[nodiscard]] std::string shown(std::string_view text);

/// A fault in a file's content. Whoever knows the file's name turns it into an Error.
class BadInput : public Error {
 public:
  using Error::Error;
};

[[noreturn]] void throw_bad_input(std::uint64_t line, fmt::string_view format, fmt::format_args arguments);

/// `line` is 0 for a fault of the whole file.
template <class... Arguments>
[[noreturn]] void fail(std::uint64_t line, fmt::format_string<const Arguments&...> format,
                       const Arguments&... arguments) {
#if FMT_VERSION >= 100000
  throw_bad_input(line, format.get(), fmt::make_format_args(arguments...));
#else
  throw_bad_input(line, format, fmt::make_format_args(arguments...));
#endif
}

/// Returns work(), and names the file in any BadInput from it.
template <class Work>
auto about_file(const std::string& label, Work work) {
  try {
    return work();
  } catch (const BadInput& fault) {
    throw Error(label + ": " + fault.what());
  }
}

}  // namespace pairup::io
