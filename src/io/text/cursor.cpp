#include "io/text/cursor.hpp"

#include <algorithm>

#include "graph/builder.hpp"
#include "io/message.hpp"

namespace pairup::io {

std::vector<std::string_view> split_words(std::string_view line) {
  std::vector<std::string_view> words;
  while (!(line = trimmed(line)).empty()) {
    words.emplace_back(line.begin(), std::ranges::find_if(line, is_blank));
    line.remove_prefix(words.back().size());
  }
  return words;
}

std::uint64_t header_count(std::string_view word, std::string_view what, std::uint64_t line) {
  const std::optional<std::int64_t> count = parse_integer(word);
  if (count && *count >= 0) return static_cast<std::uint64_t>(*count);
  fail(line, "the number of {}, {}, is not a whole number from 0 to {}", what, shown(word), INT64_MAX);
}

void check_declared_nodes(std::uint64_t nodes, std::uint64_t entries, std::uint64_t line) {
  if (nodes > graph::most_nodes) fail(line, "{} nodes are more than the limit of {}", nodes, graph::most_nodes);
  const std::uint64_t limit = limits::declared_nodes(std::min(entries, graph::most_nodes));
  if (nodes <= limit) return;
  fail(line, "{} nodes are more than the limit of {} for a file with {} entries; an edge table takes ids of any size",
       nodes, limit, entries);
}

void check_promise(std::uint64_t promised, std::uint64_t held, std::string_view what, std::uint64_t header_line,
                   std::uint64_t end_line) {
  if (held > promised) fail(header_line, "the header promises {} {}, but the file holds {}", promised, what, held);
  if (held == promised) return;
  fail(header_line, "the header promises {} {}, but the file ends at line {} after {}; is it cut short?", promised,
       what, end_line - 1, held);
}

Node Cursor::unusual_id(std::string_view word, Node count, const char* what, std::uint64_t line) {
  if (word.empty()) fail(line, "the {} is missing", what);
  const std::optional<std::int64_t> id = parse_integer(word);
  if (id && *id >= 1 && *id <= count) return static_cast<Node>(*id - 1);
  if (!id && !std::ranges::all_of(word, is_digit)) fail(line, "the {} {} is not a whole number", what, shown(word));
  fail(line, "the {} {} is out of range: {} from 1 to {}", what, shown(word),
       id == 0 ? "this format counts" : "the header allows", count);
}

void Cursor::refuse_rest(std::string_view word, std::uint64_t line, const char* expected) {
  fail(line, "{} is one value too many: {}", shown(word), expected);
}

}  // namespace pairup::io
