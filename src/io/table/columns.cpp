// Finds the columns of the source, the target and the weight.
#include <algorithm>
#include <charconv>

#include "io/characters.hpp"
#include "io/encoding.hpp"
#include "io/message.hpp"
#include "io/table/layout.hpp"

namespace pairup::io {
namespace {

using Places = std::vector<std::size_t>;

std::string describe(const SampleRow& header, const Places& columns) {
  constexpr std::size_t most_listed = 12;
  std::string list;
  for (std::size_t at = 0; at < std::min(columns.size(), most_listed); ++at) {
    list += fmt::format("{}{} ({})", at == 0 ? "" : ", ", shown(header.cell(columns[at])), columns[at] + 1);
  }
  return columns.size() > most_listed ? list + " and more" : list;
}

template <class Test>
Places where(std::size_t width, Test test) {
  Places columns;
  for (std::size_t column = 0; column < width; ++column) {
    if (test(column)) columns.push_back(column);
  }
  return columns;
}

std::size_t chosen_column(const SampleRow& header, const std::string& choice) {
  if (is_position(choice)) {
    std::uint32_t position = 0;
    std::from_chars(choice.data(), choice.data() + choice.size(), position);
    if (position == 0) fail(0, "--columns has the position {}, but columns count from 1", shown(choice));
    if (header.cells.empty() || position <= header.cells.size()) return position - 1;
  }
  if (header.cells.empty()) fail(0, "--columns names {}, but the table has no header; give positions", shown(choice));
  const std::size_t width = header.cells.size();
  Places found = where(width, [&](std::size_t column) { return header.cells[column] == choice; });
  if (found.empty()) found = where(width, [&](std::size_t column) { return is_called(header.cells[column], choice); });
  if (found.size() == 1) return found[0];
  if (!found.empty())
    fail(header.line, "--columns {} could be {}; give its position", shown(choice), describe(header, found));
  fail(header.line, "--columns asks for {}, but the columns are {}", shown(choice),
       describe(header, where(width, [](std::size_t) { return true; })));
}

Columns chosen_columns(const SampleRow& header, SampleRows body, const std::vector<std::string>& chosen) {
  Columns columns{chosen_column(header, chosen[0]), chosen_column(header, chosen[1])};
  columns.attributes = !body.empty() && body[0].has_attributes && header.cells.empty() && chosen.size() == 3;
  if (columns.attributes) {
    columns.weight = 2;
    if (chosen[2] != "3") columns.attribute = chosen[2];
  } else if (chosen.size() == 3) {
    columns.weight = chosen_column(header, chosen[2]);
  }
  if (columns.source == columns.target) fail(0, "--columns gives one column for both the source and the target");
  return columns;
}

/// Whether the column numbers the rows, from 0 or 1.
bool counts_rows(SampleRows body, std::size_t column) {
  std::size_t number = !body.empty() && body[0].cell(column) == "1" ? 1 : 0;
  return std::ranges::all_of(body, [&](const SampleRow& row) { return row.cell(column) == std::to_string(number++); });
}

/// The columns that hold anything, but for the index that pandas and R add.
Places data_columns(const SampleRow& header, SampleRows body) {
  const std::size_t width = header.cells.empty() ? body[0].cells.size() : header.cells.size();
  Places columns = where(width, [&](std::size_t column) {
    const auto is_filled = [column](const SampleRow& row) { return !row.cell(column).empty(); };
    return is_filled(header) || std::ranges::any_of(body, is_filled);
  });
  while (!header.cells.empty() && columns.size() > 2) {
    const std::string word = lower_case(header.cells[columns[0]]);
    const bool unnamed = word.empty() || word.starts_with("unnamed: ") || word == "...1";
    const bool counter = word == "index" || word == "id" || word == "x" || word == "#" || word == "no";
    if (!unnamed && !(counter && columns.size() > 3 && counts_rows(body, columns[0]))) break;
    columns.erase(columns.begin());
  }
  return columns;
}

Columns first_columns(SampleRows body, std::vector<std::string>& warnings) {
  if (body[0].has_attributes) return {0, 1, 2, true};
  const Places data = data_columns({}, body);
  if (data.size() < 2) return {};
  if (data.size() == 2) return {data[0], data[1]};
  if (data.size() > 3 && body.size() > 1 && counts_rows(body, data[0])) {
    if (!is_numeric_column(body, data[2]) && is_numeric_column(body, data[3])) {
      warnings.emplace_back("the first column was skipped, since it only numbers the rows; --columns settles it");
      return {data[1], data[2], data[3]};
    }
    if (body.size() > 2) {
      warnings.emplace_back(
          "the first column was read as the source, though it may only number the rows; "
          "--columns 1,2,3 or --columns 2,3,4 settles it");
    }
  }
  return {data[0], data[1], data[2]};
}

/// Takes the column that the header gives this role out of `left`.
std::optional<std::size_t> take_named(const SampleRow& header, Places& left, Role role, std::string_view usual_word) {
  Places found = left;
  std::erase_if(found, [&](std::size_t column) { return role_of(header.cells[column]) != role; });
  Places usual = found;
  std::erase_if(usual, [&](std::size_t column) { return !is_called(header.cells[column], usual_word); });
  if (usual.size() == 1 && role == Role::weight) found = usual;
  if (found.size() > 1) {
    fail(header.line, "the {} is in doubt: it could be {}; --columns SOURCE,TARGET,WEIGHT settles it", usual_word,
         describe(header, found));
  }
  if (found.empty()) return std::nullopt;
  std::erase(left, found[0]);
  return found[0];
}

std::optional<std::size_t> unnamed_weight(const SampleRow& header, SampleRows body, const Places& left,
                                          std::vector<std::string>& warnings) {
  Places numeric = left;
  std::erase_if(numeric, [&](std::size_t column) {
    return std::ranges::none_of(body, [column](const SampleRow& row) { return looks_numeric(row.cell(column)); });
  });
  if (numeric.size() > 1) {
    fail(header.line,
         "the weight is in doubt: it could be {}; --columns SOURCE,TARGET,WEIGHT settles it, and "
         "--columns SOURCE,TARGET reads no weights",
         describe(header, numeric));
  }
  if (numeric.size() == 1 && !is_called(header.cells[numeric[0]], "id")) {
    warnings.push_back(
        fmt::format("the weights were taken from the column {}; --columns settles it", describe(header, numeric)));
    return numeric[0];
  }
  if (!left.empty()) {
    warnings.push_back(fmt::format("every edge weighs 1, since no weights were found in {}; --columns settles it",
                                   describe(header, left)));
  }
  return std::nullopt;
}

Columns named_columns(const SampleRow& header, SampleRows body, std::vector<std::string>& warnings) {
  Places left = data_columns(header, body);
  if (left.size() < 2) fail(header.line, "the header has only one column; --delimiter says what parts them");
  const Places all = left;
  const auto is_weight = [&header](std::size_t column) { return role_of(header.cells[column]) == Role::weight; };
  if (left.size() == 2 && std::ranges::any_of(left, is_weight)) {
    fail(header.line, "an end of the edges is missing among {}; --columns 1,2 takes both as ends",
         describe(header, all));
  }
  const std::optional<std::size_t> weight =
      left.size() > 2 ? take_named(header, left, Role::weight, "weight") : std::nullopt;
  const Places first_two{left[0], left[1]};
  std::optional<std::size_t> source = take_named(header, left, Role::source, "source");
  std::optional<std::size_t> target = take_named(header, left, Role::target, "target");
  if (source.has_value() != target.has_value() && source.value_or(target.value_or(0)) > first_two[1]) {
    fail(header.line, "the {} is in doubt among {}; --columns SOURCE,TARGET,WEIGHT settles it",
         source ? "target" : "source", describe(header, all));
  }
  const auto or_next = [&left](std::optional<std::size_t> named) {
    const std::size_t column = named ? *named : left.front();
    std::erase(left, column);
    return column;
  };
  Columns columns{or_next(source), or_next(target)};
  columns.weight = weight ? weight : unnamed_weight(header, body, left, warnings);
  return columns;
}

}  // namespace

bool is_position(std::string_view choice) { return !choice.empty() && std::ranges::all_of(choice, is_digit); }

bool is_called(std::string_view cell, std::string_view choice) {
  const std::string text = is_utf8(cell) ? std::string(cell) : Decoder(legacy_encoding).decode_all(cell).value_or("");
  return lower_case(trimmed(text)) == lower_case(trimmed(choice));
}

Columns find_columns(const SampleRow& header, SampleRows body, const std::vector<std::string>& chosen,
                     std::vector<std::string>& warnings) {
  if (!chosen.empty()) return chosen_columns(header, body, chosen);
  return header.cells.empty() ? first_columns(body, warnings) : named_columns(header, body, warnings);
}

}  // namespace pairup::io
