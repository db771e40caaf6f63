#include "io/guess/sample.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "io/text/characters.hpp"
#include "io/text/csv.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_source.hpp"

namespace pairup::io {
namespace {

std::vector<SampleRow> split_rows(std::string_view lines, std::uint64_t line, char delimiter, bool marked_too) {
  std::vector<SampleRow> rows;
  RowSplitter splitter(delimiter);
  for (std::string_view rest = lines; !rest.empty() && rows.size() < most_sample_rows;) {
    SampleRow row{.cells = {}, .line = line, .begin = lines.size() - rest.size()};
    std::string_view after_line = rest;
    const std::string_view text = trimmed(take_line(after_line));
    const bool marked = !text.empty() && is_comment_mark(text.front());
    row.starts_quoted = text.starts_with('"');
    row.faulty = (marked ? splitter.split(rest = text) : splitter.split(rest)) != RowSplitter::Fault::none;
    row.cells.assign(splitter.fields().begin(), splitter.fields().end());

    row.has_attributes = row.cell(2).starts_with('{') && text.find('}') != std::string_view::npos;
    if (row.has_attributes) row.cells.resize(3);
    row.faulty = row.faulty && !row.has_attributes;
    if (marked || row.has_attributes) rest = after_line;
    for (std::size_t column = 2; delimiter == blanks && column < row.cells.size(); ++column) {
      if (row.cells[column].starts_with('#')) row.cells.resize(column);
    }
    row.end = lines.size() - rest.size();
    line += count_lines(lines.substr(row.begin, row.end - row.begin));
    if (row.filled() != 0 && (!marked || (marked_too && row.filled() >= 2))) rows.push_back(std::move(row));
  }
  return rows;
}

std::set<std::string_view> cells_of(SampleRows rows, std::size_t column) {
  std::set<std::string_view> cells;
  for (const SampleRow& row : rows) cells.insert(row.cell(column));
  return cells;
}

}  // namespace

std::size_t SampleRow::filled() const { return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, "")); }

std::vector<SampleRow> sample_rows(std::string_view lines, std::uint64_t first_line, char delimiter) {
  std::vector<SampleRow> rows = split_rows(lines, first_line, delimiter, false);
  // Where every source is a hashtag, at most a header is left.
  if (delimiter == blanks || rows.size() > 1) return rows;
  if (rows.size() == 1 && std::ranges::any_of(rows[0].cells, looks_numeric)) return rows;
  std::vector<SampleRow> all = split_rows(lines, first_line, delimiter, true);
  if (!rows.empty()) std::erase_if(all, [&](const SampleRow& row) { return row.begin < rows[0].begin; });
  std::erase_if(all, [](const SampleRow& row) { return !row.starts_quoted && row.cell(0).starts_with("# "); });
  return all;
}

std::size_t usual_width(SampleRows rows) {
  std::map<std::size_t, std::size_t> counts;
  std::size_t usual = 0, most = 0;
  for (const SampleRow& row : rows) {
    // On a tie the later rows win, since titles come first.
    if (const std::size_t count = ++counts[row.cells.size()]; count >= most) {
      most = count;
      usual = row.cells.size();
    }
  }
  return usual;
}

bool looks_numeric(std::string_view cell) {
  std::string plain(trimmed(cell));
  if (std::ranges::any_of(plain, is_digit)) std::erase_if(plain, [](char c) { return c == ',' || c == '.'; });
  return parse_real(plain) || parse_real(cell);
}

bool is_numeric_column(SampleRows rows, std::size_t column) {
  std::size_t numbers = 0, others = 0;
  for (const SampleRow& row : rows) {
    const bool number = looks_numeric(row.cell(column));
    if (number || !is_gap(row.cell(column))) ++(number ? numbers : others);
  }
  return numbers != 0 && numbers >= others;
}

bool is_text_column(SampleRows rows, std::size_t column) {
  return !rows.empty() && std::ranges::all_of(rows, [column](const SampleRow& row) {
    return !row.cell(column).empty() && !looks_numeric(row.cell(column));
  });
}

bool is_date_column(SampleRows rows, std::size_t column) {
  return !rows.empty() && std::ranges::all_of(rows, [column](const SampleRow& row) {
    std::string shape(row.cell(column).substr(0, 10));
    std::ranges::replace_if(shape, is_digit, '9');
    static constexpr std::array<std::string_view, 9> starts{
        "9999-99-99", "9999/99/99", "99/99/99", "9/99/99", "99/9/99", "9/9/99", "99.99.9999", "99-99-9999", "99:99:99"};
    return std::ranges::any_of(starts, [&shape](std::string_view start) { return shape.starts_with(start); });
  });
}

bool counts_rows(SampleRows rows, std::size_t column) {
  std::size_t number = !rows.empty() && rows[0].cell(column) == "1" ? 1 : 0;
  return std::ranges::all_of(rows, [&](const SampleRow& row) { return row.cell(column) == std::to_string(number++); });
}

std::size_t count_distinct(SampleRows rows, std::size_t column) { return cells_of(rows, column).size(); }

bool share_names(SampleRows rows, std::size_t one, std::size_t other) {
  const std::set<std::string_view> theirs = cells_of(rows, other);
  return std::ranges::any_of(cells_of(rows, one), [&](std::string_view cell) {
    return theirs.contains(cell) && !is_gap(cell) && !looks_numeric(cell);
  });
}

bool names_both_ends(const SampleRow& row) {
  const auto has = [&row](Role role) {
    return std::ranges::any_of(row.cells, [role](const std::string& cell) { return role_of(cell) == role; });
  };
  return has(Role::source) && has(Role::target) && !looks_numeric(row.cell(2));
}

}  // namespace pairup::io
