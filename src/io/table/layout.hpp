// Where a table keeps its edges.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <pairup/io.hpp>
#include <string>
#include <vector>

#include "io/table/sample.hpp"
#include "io/text/text_source.hpp"

namespace pairup::io {

struct Columns {
  std::size_t source = 0, target = 1;
  std::optional<std::size_t> weight{};
  /// The weight's column holds NetworkX's dictionaries. `attribute` is the key that the user chose, if any.
  bool attributes = false;
  std::string attribute{};
};

struct Layout {
  char delimiter = ',';
  Columns columns{};
  /// A row with more fields than this has lost its shape.
  std::size_t width = SIZE_MAX;
  /// The header's cells, if there is one.
  std::vector<std::string> header{};
  bool bipartite = false;
  /// Whether a row such as "#tag,b,3" is an edge rather than a comment.
  bool marks_start_names = false;
  /// Whether names carry the ' that guards them in a spreadsheet.
  bool guarded = false;
  /// What a SNAP or KONECT comment announces.
  std::optional<std::uint64_t> announced_rows{};
};

/// Takes the comments, title and header off the front of the text. Throws BadInput for a layout in doubt.
[[nodiscard]] Layout read_layout(TextSource& text, const ReadOptions& options, std::vector<std::string>& warnings);

/// `header` has no cells if there is none. Throws BadInput if the columns are in doubt, or not as `chosen`.
[[nodiscard]] Columns find_columns(const SampleRow& header, SampleRows body, const std::vector<std::string>& chosen,
                                   std::vector<std::string>& warnings);

/// Whether --columns gives this one by its position.
[[nodiscard]] bool is_position(std::string_view choice);

/// Whether a header's cell is the column that --columns names.
[[nodiscard]] bool is_called(std::string_view cell, std::string_view choice);

}  // namespace pairup::io
