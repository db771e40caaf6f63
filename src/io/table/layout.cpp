#include "io/table/layout.hpp"

#include <algorithm>
#include <array>

#include "io/csv.hpp"
#include "io/fold.hpp"
#include "io/formats/parsers.hpp"
#include "io/message.hpp"
#include "io/table/delimiter.hpp"
#include "io/text/cursor.hpp"

namespace pairup::io {
namespace {

constexpr std::size_t most_title_rows = 20;

struct Preamble {
  char delimiter = 0;
  bool konect = false;
  std::string last_comment;
};

void note_comment(std::string_view comment, Preamble& preamble, Layout& layout) {
  const std::string lower = lower_case(comment.substr(1, 200));
  const std::vector<std::string_view> words = split_words(lower);
  if (words.empty()) return;
  preamble.last_comment = comment.substr(1);
  layout.guarded = layout.guarded || comment.starts_with(guard_comment);
  if (comment.front() == '%' && words.size() <= 2 && (words[0] == "bip" || words[0] == "sym" || words[0] == "asym")) {
    preamble.konect = true;
    layout.bipartite = layout.bipartite || words[0] == "bip";
  }
  const bool snap_size = words.size() == 4 && words[0] == "nodes:" && words[2] == "edges:";
  const std::optional<std::int64_t> rows = parse_integer(words[snap_size ? 3 : 0]);
  if (rows > 0 && (snap_size || (preamble.konect && words.size() <= 3))) layout.announced_rows = *rows;
}

/// Skips empty lines, Excel's "sep=;", and the comments that could not be rows.
Preamble read_preamble(TextSource& text, Layout& layout) {
  Preamble preamble;
  for (std::optional<std::string_view> next; (next = text.peek_line()); text.skip_line()) {
    const std::string_view line = trimmed(*next);
    if (next->size() == 5 && lower_case(*next).starts_with("sep=") && next->back() != '"') {
      preamble.delimiter = next->back();
    } else if (!line.empty()) {
      if (!is_comment_mark(line.front())) break;
      const bool splits = line.find_first_of("\t;|,") != std::string_view::npos;
      if (splits && !is_blank(line[1]) && !is_comment_mark(line[1])) break;
      note_comment(line, preamble, layout);
    }
  }
  return preamble;
}

bool has_number(const SampleRow& row) { return std::ranges::any_of(row.cells, looks_numeric); }

bool has_chosen_names(const SampleRow& row, const std::vector<std::string>& chosen) {
  const auto is_there = [&row](const std::string& choice) {
    return is_position(choice) ||
           std::ranges::any_of(row.cells, [&](const std::string& cell) { return is_called(cell, choice); });
  };
  return !std::ranges::all_of(chosen, is_position) && std::ranges::all_of(chosen, is_there);
}

/// R, and pandas when it prints, write no word above the column of row names.
bool has_row_names(const SampleRow& header, SampleRows body, char delimiter) {
  std::size_t number = !body.empty() && body[0].cell(0) == "0" ? 0 : 1;
  const auto is_numbered = [&](const SampleRow& row) {
    const bool counts = row.cell(0) == std::to_string(number++) && is_blank(delimiter);
    return row.cells.size() == header.cells.size() + 1 && !row.cells.back().empty() &&
           (counts || (header.starts_quoted && row.starts_quoted && is_plain_integer(row.cell(0))));
  };
  return header.filled() >= 2 && !has_number(header) && !body.empty() && std::ranges::all_of(body, is_numbered);
}

std::size_t count_title_rows(SampleRows rows, const ReadOptions& options, char delimiter) {
  const std::size_t width = usual_width(rows), most = std::min(rows.size(), most_title_rows);
  const auto is_full = [width](const SampleRow& row) { return row.cells.size() == width && row.filled() >= 2; };
  const auto is_numbered = [](const SampleRow& row) {
    return looks_numeric(row.cell(0)) && (row.filled() == 1 || looks_numeric(row.cell(1)));
  };
  if (options.header == false) return 0;
  for (std::size_t at = 0; at < most && !is_numbered(rows[at]); ++at) {
    const bool prose = delimiter == blanks && rows[at].cells.size() > width;
    if (!prose && (names_both_ends(rows[at]) || has_chosen_names(rows[at], options.columns))) return at;
    // A full row is an edge, unless it is a title that a spreadsheet has padded with empty cells.
    if (is_full(rows[at]) && !rows[at].cells.back().empty()) break;
  }
  for (std::size_t at = 0; at + 1 < most && width >= 2; ++at) {
    const SampleRow& row = rows[at];
    const SampleRows after = rows.subspan(at + 1);
    if (is_full(row) || row.faulty || is_numbered(row) || has_row_names(row, after, delimiter)) return at;
    const bool header_follows = is_full(after[0]) && !has_number(after[0]) && has_number(after.back());
    if (row.filled() >= 2 && !header_follows && !is_numbered(after.back())) return at;
    if (is_full(after[0])) return at + 1;
  }
  return 0;
}

bool has_usual_words(const SampleRow& row) {
  static constexpr std::array<std::string_view, 19> pairs{"src dst",
                                                          "src dest",
                                                          "src tgt",
                                                          "source destination",
                                                          "source dest",
                                                          "origin destination",
                                                          "node1 node2",
                                                          "node_1 node_2",
                                                          "id1 id2",
                                                          "id_1 id_2",
                                                          "head tail",
                                                          "left right",
                                                          "u v",
                                                          "v1 v2",
                                                          "start end",
                                                          "sender receiver",
                                                          "parent child",
                                                          "row col",
                                                          "fromnodeid tonodeid"};
  return std::ranges::count(pairs, lower_case(fmt::format("{} {}", row.cell(0), row.cell(1)))) != 0;
}

/// Whether one of the first row's ends is a node in the rows below.
bool ends_recur(const SampleRow& first, SampleRows body) {
  const auto is_end = [&first](std::string_view cell) {
    return !cell.empty() && (cell == first.cell(0) || cell == first.cell(1));
  };
  return std::ranges::any_of(body, [&](const SampleRow& row) { return is_end(row.cell(0)) || is_end(row.cell(1)); });
}

/// pandas calls columns 0, 1, 2 where they have no names, and leaves the cell above its index empty.
bool is_pandas_default(const SampleRow& row, SampleRows body) {
  for (std::size_t column = 1; column < row.cells.size(); ++column) {
    if (row.cells[column] != std::to_string(column - 1)) return false;
  }
  return row.cells.size() >= 3 && row.cells[0].empty() && !body.empty() && !body[0].cell(0).empty();
}

bool detect_header(SampleRows rows, const Layout& layout, const ReadOptions& options, std::string_view text,
                   std::vector<std::string>& warnings) {
  const SampleRow& first = rows.front();
  const SampleRows body = rows.subspan(1);
  if (first.faulty || first.has_attributes || first.filled() < 2) return false;
  if (!std::ranges::all_of(options.columns, is_position) || names_both_ends(first)) return true;
  if (is_pandas_default(first, body) || has_row_names(first, body, layout.delimiter)) return true;

  const auto warn = [&](std::string_view taken_as) {
    warnings.push_back(fmt::format("line {}: {} was read as {}; --header confirms a header, and --no-header an edge",
                                   first.line, shown(trimmed(take_line(text))), taken_as));
  };
  bool words_over_numbers = false, numbers_over_words = false;
  for (std::size_t column = 0; column < first.cells.size(); ++column) {
    const bool number = looks_numeric(first.cells[column]), numbers_below = is_numeric_column(body, column);
    words_over_numbers = words_over_numbers || (!first.cells[column].empty() && !number && numbers_below);
    numbers_over_words = numbers_over_words || (column < 2 && number && !numbers_below && !body.empty());
  }
  const auto names_weight = [](const std::string& cell) { return role_of(cell) == Role::weight; };
  const bool edge_like = looks_numeric(first.cell(0)) || looks_numeric(first.cell(1)) || looks_numeric(first.cell(2));
  if (edge_like) {
    const bool odd_names = words_over_numbers && !looks_numeric(first.cell(0)) && !looks_numeric(first.cell(1));
    const bool counts = first.cell(0) == "0" && first.cell(1) == "1" && numbers_over_words;
    if (!(odd_names || counts) || ends_recur(first, body)) return false;
    const bool header = counts && (first.cells.size() == 2 || first.cell(2) == "2");  // as pandas numbers columns
    warn(header ? "the header" : "an edge");
    return header;
  }
  if (first.cells.size() > 2 && std::ranges::any_of(first.cells, names_weight)) {
    if (words_over_numbers || body.empty()) return true;
  }
  if (ends_recur(first, body)) return false;
  const bool header = words_over_numbers || has_usual_words(first);
  if (header || (layout.delimiter != blanks && !body.empty())) warn(header ? "the header" : "an edge");
  return header;
}

/// NumPy and others write the header as a comment.
SampleRow commented_header(std::string_view comment, const SampleRow& first, char delimiter,
                           const std::vector<std::string>& chosen) {
  const std::vector<SampleRow> rows = sample_rows(comment, first.line - 1, delimiter);
  if (rows.empty() || rows[0].cells.size() != first.cells.size()) return {};
  const bool starts_with_role = role_of(rows[0].cell(rows[0].cell(0).empty() ? 1 : 0)) != Role::none;
  return (starts_with_role && names_both_ends(rows[0])) || has_chosen_names(rows[0], chosen) ? rows[0] : SampleRow{};
}

}  // namespace

Layout read_layout(TextSource& text, const ReadOptions& options, std::vector<std::string>& warnings) {
  Layout layout{.bipartite = options.bipartite};
  Preamble preamble = read_preamble(text, layout);
  const char given_delimiter = options.delimiter != 0 ? options.delimiter : preamble.delimiter;
  std::string_view lines;
  std::vector<SampleRow> all_rows;
  while (all_rows.empty()) {
    text.skip(lines);
    const TextSource::Sample sample = text.sample();
    lines = sample.lines;
    layout.delimiter = given_delimiter != 0 ? given_delimiter : detect_delimiter(lines, warnings);
    all_rows = sample_rows(lines, text.line(), layout.delimiter);
    if (all_rows.empty() && sample.is_all) return layout;
  }

  const std::size_t titles = count_title_rows(all_rows, options, layout.delimiter);
  std::size_t skipped = titles == 0 ? 0 : all_rows[titles - 1].end;
  if (titles != 0) {
    std::string_view title = lines.substr(all_rows[0].begin);
    warnings.push_back(fmt::format("line {}: {} was skipped as a title{}; with --no-header every row is an edge",
                                   all_rows[0].line, shown(take_line(title)),
                                   titles == 1 ? "" : fmt::format(", as were {} more rows", titles - 1)));
  }
  SampleRows body = SampleRows(all_rows).subspan(titles);
  for (std::string_view above = lines.substr(skipped, body[0].begin - skipped); !above.empty();) {
    const std::string_view line = trimmed(take_line(above));
    if (!line.empty() && is_comment_mark(line.front())) preamble.last_comment = line.substr(1);
  }

  SampleRow header;
  if (options.header != false && !names_both_ends(body[0])) {
    header = commented_header(preamble.last_comment, body[0], layout.delimiter, options.columns);
  }
  if (!header.cells.empty()) {
    skipped = body[0].begin;
  } else if (options.header ? *options.header && !body[0].faulty
                            : detect_header(body, layout, options, lines.substr(body[0].begin), warnings)) {
    header = body[0];
    skipped = header.end;
    body = body.subspan(1);
    if (has_row_names(header, body, layout.delimiter)) header.cells.emplace(header.cells.begin());
  }

  layout.columns = find_columns(header, body, options.columns, warnings);
  layout.header = header.cells;
  if (!header.cells.empty()) {
    layout.width = header.cells.size();
  } else if (options.columns.empty() && !(preamble.konect && layout.columns.weight)) {
    layout.width =
        layout.columns.weight ? std::max(body[0].cells.size(), usual_width(body)) : layout.columns.target + 1;
  }
  const bool numbered = !body.empty() && is_plain_integer(body[0].cell(layout.columns.source)) &&
                        is_plain_integer(body[0].cell(layout.columns.target));
  layout.marks_start_names = layout.delimiter != blanks && (!numbered || !header.cells.empty());
  text.skip(lines.substr(0, skipped));
  return layout;
}

}  // namespace pairup::io
