#include "io/text/csv.hpp"

#include <algorithm>

#include "io/text/characters.hpp"

namespace pairup::io {
namespace {

/// A sign, digits with at most one point, and perhaps an exponent.
bool is_signed_number(std::string_view text) {
  const auto take = [&text](std::string_view any_of) {
    const bool found = !text.empty() && any_of.find(text.front()) != std::string_view::npos;
    if (found) text.remove_prefix(1);
    return found;
  };
  const auto take_digits = [&take] {
    bool any = false;
    while (take("0123456789")) any = true;
    return any;
  };
  if (!take("+-")) return false;
  bool digits = take_digits();
  if (take(".")) digits = take_digits() || digits;
  if (digits && take("eE")) {
    take("+-");
    digits = take_digits();
  }
  return digits && text.empty();
}

}  // namespace

RowSplitter::Fault RowSplitter::take_quoted(const char*& at, const char* end) {
  saw_quote_ = true;
  const char* const open = at++;
  bool doubled = false;
  for (;; at += 2, doubled = true) {
    while (at != end && *at != '"') ++at;
    if (at == end) {
      fields_.emplace_back(open, end);
      return Fault::open_quote;
    }
    if (at + 1 == end || at[1] != '"') break;
  }
  fields_.emplace_back(open + 1, at++);
  if (doubled) {
    std::string& plain = unquoted_.emplace_back();
    for (const char* next = open + 1; next < at - 1; next += *next == '"' ? 2 : 1) plain += *next;
    fields_.back() = plain;
  }
  const char* const closed = at;
  while (at != end && is_blank(*at) && (*at != delimiter_ || delimiter_ == blanks)) ++at;
  if (at == end || is_line_end(*at) || (delimiter_ == blanks ? at != closed : *at == delimiter_)) return Fault::none;
  at = std::find_if(at, end, is_line_end);
  fields_.back() = {open, at};
  return Fault::text_after_quote;
}

RowSplitter::Fault RowSplitter::split(std::string_view& text) {
  fields_.clear();
  saw_quote_ = false;
  const char* at = text.data();
  const char* const end = at + text.size();
  const char delimiter = delimiter_;
  const bool by_blanks = delimiter == blanks;
  const char other_delimiter = by_blanks ? '\t' : delimiter;
  Fault fault = Fault::none;
  while (fault == Fault::none) {
    while (at != end && is_blank(*at) && (by_blanks || *at != delimiter)) ++at;
    if (by_blanks && (at == end || is_line_end(*at))) break;
    if (at != end && *at == '"') {
      fault = take_quoted(at, end);
    } else {
      const char* const first = at;
      at = find_field_end(at, end, delimiter, other_delimiter);
      const char* last = at;
      while (last != first && is_blank(last[-1])) --last;
      fields_.emplace_back(first, last);
    }
    if (at == end || is_line_end(*at)) break;
    if (!by_blanks) ++at;
  }
  if (at != end) at += *at == '\r' && at + 1 != end && at[1] == '\n' ? 2 : 1;
  text = {at, end};
  return fault;
}

bool needs_guard(std::string_view name) {
  return !name.empty() && std::string_view("=+-@'").find(name.front()) != std::string_view::npos &&
         !is_signed_number(name);
}

void append_field(std::string& out, std::string_view name, bool guard, char delimiter) {
  // A semicolon or a tab is quoted too, since a spreadsheet may split there and find a formula after it.
  const auto is_special = [delimiter](char c) {
    return c == delimiter || c == '"' || c == ';' || c == '\t' || is_line_end(c);
  };
  const bool quote = name.empty() || is_blank(name.front()) || is_blank(name.back()) || is_comment_mark(name.front()) ||
                     std::ranges::any_of(name, is_special);
  if (quote) out += '"';
  if (guard && needs_guard(name)) out += '\'';
  if (!quote) {
    out += name;
    return;
  }
  for (const char c : name) out.append(c == '"' ? 2 : 1, c);
  out += '"';
}

std::string_view without_guard(std::string_view field) {
  return field.starts_with('\'') && needs_guard(field.substr(1)) ? field.substr(1) : field;
}

}  // namespace pairup::io
