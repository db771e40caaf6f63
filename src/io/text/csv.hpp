// The fields of a table: splitting rows, quoting names, and keeping them text in a spreadsheet.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace pairup::io {

/// As a delimiter: any run of spaces and tabs.
inline constexpr char blanks = ' ';

/// Splits rows that end in LF, CRLF or CR. A quoted field may hold anything, with "" for a quote; spaces around a field
/// are dropped, and a quote inside an unquoted one is an ordinary character.
class RowSplitter {
 public:
  enum class Fault { none, open_quote, text_after_quote };

  explicit RowSplitter(char delimiter = ',') : delimiter_(delimiter) {}

  /// Takes one row, with its line end, off the front of `text`. After a fault the last field is the faulty one.
  Fault split(std::string_view& text);

  /// The last row's fields. They point into the text or into this object, and last until release().
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }

  /// Whether a field of the last row was quoted. If not, the row was one line.
  [[nodiscard]] bool saw_quote() const { return saw_quote_; }

  /// Frees the copies made of fields with doubled quotes.
  void release() { unquoted_.clear(); }

 private:
  Fault take_quoted(const char*& at, const char* end);

  char delimiter_;
  bool saw_quote_ = false;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unquoted_;
};

/// Whether a spreadsheet could take the name for a formula: it is no number, and starts with one of = + - @ '.
[[nodiscard]] bool needs_guard(std::string_view name);

/// Appends a name as one field, quoted if need be. With `guard`, a ' goes before a name that needs_guard().
void append_field(std::string& out, std::string_view name, bool guard, char delimiter = ',');

/// The name in a split field that was written with `guard`.
[[nodiscard]] std::string_view without_guard(std::string_view field);

}  // namespace pairup::io
