// Edge tables: CSV, TSV, SNAP, KONECT and NetworkX's edge lists.
#include <deque>

#include "io/formats/parsers.hpp"
#include "io/message.hpp"
#include "io/table/numbering.hpp"
#include "io/table/rows.hpp"

namespace pairup::io {
namespace {

/// Says whether the names are in Windows-1252.
bool settle_encoding(const RowNotes& notes, std::vector<std::string>& warnings) {
  if (const Sighting& name = notes.not_text) {
    fail(name.line, "the name {} holds a byte that is not text: the file is damaged, or it needs --encoding",
         shown(name.text));
  }
  if (!notes.not_utf8) return false;
  if (notes.utf8) {
    fail(notes.not_utf8.line, "the encoding is in doubt: {} is not UTF-8, but {} on line {} is; --encoding settles it",
         shown(notes.not_utf8.text), shown(notes.utf8.text), notes.utf8.line);
  }
  warnings.push_back(
      fmt::format("line {}: {} is not UTF-8, so the names were read as Windows-1252; --encoding settles it",
                  notes.not_utf8.line, shown(notes.not_utf8.text)));
  return true;
}

void warn_of_rows(const RowNotes& notes, const Layout& layout, std::uint64_t rows, std::vector<std::string>& warnings) {
  if (notes.marked_edge) {
    warnings.push_back(
        fmt::format("line {}: {} and rows like it were read as edges; a comment needs a space after its mark",
                    notes.marked_edge.line, shown(notes.marked_edge.text)));
  }
  if (notes.marked_comment) {
    warnings.push_back(fmt::format("line {}: {} and rows like it were skipped as comments; a name in quotes is kept",
                                   notes.marked_comment.line, shown(notes.marked_comment.text)));
  }
  if (notes.repeated_header) {
    warnings.push_back(fmt::format("line {}: a repeat of the header was skipped", notes.repeated_header.line));
  }
  if (layout.announced_rows > rows) {
    warnings.push_back(fmt::format("a comment announces {} edges, but there are {} rows; is the file cut short?",
                                   layout.announced_rows.value_or(0), rows));
  }
}

}  // namespace

void parse_table(TextSource& text, const ReadOptions& options, runtime::Team& team, Listing& listing) {
  const Layout layout = read_layout(text, options, listing.warnings);
  NameTable left(team.size()), right(team.size());
  const std::array tables{&left, layout.bipartite ? &right : &left};
  std::deque<RowParser> parsers;
  for (int lane = 0; lane < team.size(); ++lane) parsers.emplace_back(layout, options.decimal, tables);

  Chunking chunking;
  if (!layout.columns.attributes) {
    chunking.whole_rows = [&layout](std::string_view lines) { return whole_rows_length(lines, layout.delimiter); };
  }
  text.parse_chunks(team, chunking, [&](const Chunk& chunk, int lane) { parsers[lane].parse(chunk, listing.edges); });

  RowNotes notes;
  WeightReader weights(options.decimal);
  for (; !parsers.empty(); parsers.pop_back()) {
    notes.add(parsers.back().notes());
    weights.add(parsers.back().weights());
  }
  const bool legacy = settle_encoding(notes, listing.warnings);
  weights.settle(layout.delimiter, layout.columns.attribute, listing.warnings);
  warn_of_rows(notes, layout, listing.edges.size(), listing.warnings);

  if (layout.columns.attributes && !weights.found_attribute()) {
    for (EdgeBlock& block : listing.edges.blocks()) block.weights = {};
  } else if (layout.columns.weight) {
    listing.edges.weight = detail::Element::float64;
  }
  number_names(tables, notes.past_largest_number, legacy, listing, team);
}

}  // namespace pairup::io
