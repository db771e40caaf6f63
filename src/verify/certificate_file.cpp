#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <iterator>
#include <pairup/error.hpp>
#include <system_error>

#include "verify/certificate.hpp"

namespace pairup::certificate {
namespace {

constexpr std::string_view signature = "pairup-certificate";
constexpr std::uint64_t version = 1;

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r";
  const std::size_t first = text.find_first_not_of(blanks);
  return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

class Lines {
 public:
  Lines(std::istream& text, std::string_view file_name) : text_(text), file_name_(file_name) {}

  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(fmt::format("{}:{}: {}", file_name_, number_, cause));
  }

  /// The next line that is not blank, or nothing at the end.
  std::string_view next() {
    while (!text_.eof()) {
      ++number_;
      text_.getline(line_.data(), static_cast<std::streamsize>(line_.size()));
      if (text_.bad()) throw std::system_error(std::make_error_code(std::errc::io_error), std::string(file_name_));
      if (text_.fail() && !text_.eof()) fail("this line is too long for a certificate");
      std::string_view line(line_.data(), static_cast<std::size_t>(text_.gcount()) - (text_.eof() ? 0 : 1));
      if (number_ == 1 && line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
      if (line = trimmed(line); !line.empty()) return line;
    }
    return {};
  }

  /// What follows `key` on the next line.
  std::string_view value_of(std::string_view key) {
    const std::string_view line = next();
    if (line.substr(0, line.find_first_of(" \t")) != key) {
      fail(fmt::format("expected a line that starts with \"{}\"{}", key, line.empty() ? ", but the file ends" : ""));
    }
    return trimmed(line.substr(key.size()));
  }

  [[nodiscard]] std::uint64_t count(std::string_view text, std::string_view what) const {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size()) fail(fmt::format("{} is not a whole number", what));
    return value;
  }

  [[nodiscard]] double real(std::string_view text, std::string_view what) const {
    double value = 0;
    const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size()) fail(fmt::format("{} is not a number", what));
    return value;
  }

 private:
  static constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

  std::istream& text_;
  std::string_view file_name_;
  std::array<char, 2048> line_{};  // room for any double written out in full
  std::uint64_t number_ = 0;
};

}  // namespace

void write(double bound, std::span<const double> prices, const std::function<void(std::string_view)>& sink) {
  constexpr std::size_t piece = std::size_t{1} << 16;
  std::string text = fmt::format("{} {}\nbound {}\nprices {}\n", signature, version, bound, prices.size());
  for (const double price : prices) {
    fmt::format_to(std::back_inserter(text), "{}\n", price);
    if (text.size() < piece) continue;
    sink(text);
    text.clear();
  }
  sink(text + "end\n");
}

Certificate read(std::istream& text, std::string_view file_name) {
  Lines lines(text, file_name);
  if (const std::uint64_t found = lines.count(lines.value_of(signature), "the version"); found != version) {
    lines.fail(fmt::format("this certificate has version {}, but this pairup reads version {}", found, version));
  }
  Certificate proof{.bound = lines.real(lines.value_of("bound"), "the bound")};
  // Nothing is reserved, since the count may lie.
  const std::uint64_t count = lines.count(lines.value_of("prices"), "the count of prices");
  while (proof.prices.size() < count) {
    const std::string_view line = lines.next();
    if (line.empty() || line == "end") {
      lines.fail(fmt::format("the prices end after {} of {}", proof.prices.size(), count));
    }
    proof.prices.push_back(lines.real(line, "this price"));
  }
  if (lines.next() != "end") lines.fail(fmt::format("expected \"end\" after {} prices", count));
  if (!lines.next().empty()) lines.fail("there is text after \"end\"");
  return proof;
}

Certificate read(const std::filesystem::path& path) {
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) throw Error(fmt::format("{}: is a directory", path.string()));
  std::ifstream file(path, std::ios::binary);
  if (!file) throw Error(fmt::format("{}: {}", path.string(), std::generic_category().message(errno)));
  return read(file, path.string());
}

}  // namespace pairup::certificate
