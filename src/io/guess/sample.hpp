// A table's first rows, from which its layout is told.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/guess/words.hpp"

namespace pairup::io {

struct SampleRow {
  std::vector<std::string> cells;
  std::uint64_t line = 0;
  std::size_t begin = 0, end = 0;  ///< In the sampled text.
  bool starts_quoted = false;
  bool has_attributes = false;  ///< The third cell is a NetworkX dictionary.
  bool faulty = false;

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  [[nodiscard]] std::size_t filled() const;
};

using SampleRows = std::span<const SampleRow>;

inline constexpr std::size_t most_sample_rows = 200;

/// Leaves out empty rows, and those that start with a comment mark unless there are no others.
[[nodiscard]] std::vector<SampleRow> sample_rows(std::string_view lines, std::uint64_t first_line, char delimiter);

/// The number of cells that most rows have.
[[nodiscard]] std::size_t usual_width(SampleRows rows);

/// In any spelling that a weight may have, finite or not.
[[nodiscard]] bool looks_numeric(std::string_view cell);

/// Whether at least half of the cells that are not gaps hold numbers.
[[nodiscard]] bool is_numeric_column(SampleRows rows, std::size_t column);

/// Whether they all hold something other than a number.
[[nodiscard]] bool is_text_column(SampleRows rows, std::size_t column);

/// Whether they all look like dates or times of day.
[[nodiscard]] bool is_date_column(SampleRows rows, std::size_t column);

/// Whether the column numbers the rows, from 0 or 1.
[[nodiscard]] bool counts_rows(SampleRows rows, std::size_t column);

/// How many different cells the column has.
[[nodiscard]] std::size_t count_distinct(SampleRows rows, std::size_t column);

/// Whether some text that is no number is in both columns.
[[nodiscard]] bool share_names(SampleRows rows, std::size_t one, std::size_t other);

/// Whether the row names a source and a target, and has no number where a weight would be.
[[nodiscard]] bool names_both_ends(const SampleRow& row);

}  // namespace pairup::io
