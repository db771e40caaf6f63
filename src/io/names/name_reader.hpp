// From the names in a file's rows to ids, which numbering.hpp turns into nodes.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "io/limits.hpp"
#include "io/message.hpp"
#include "io/names/name_table.hpp"
#include "io/text/characters.hpp"
#include "io/text/csv.hpp"

namespace pairup::io {

/// Names that are whole numbers below this need no hashing: they are marked in a bitmap.
inline constexpr Node small_numbers = 4 * limits::free_nodes;

/// What only all the names together can settle.
struct NameNotes {
  Sighting utf8, not_utf8, not_text;
  Node past_largest_number = 0;
};

/// The sources' names and the targets', which are one table unless the graph is bipartite.
class NameTables {
 public:
  NameTables(int lanes, bool two_sides) : bipartite(two_sides), left_(lanes), right_(lanes) {}
  NameTable& operator[](std::size_t side) { return bipartite && side == 1 ? right_ : left_; }

  const bool bipartite;
  NameNotes notes;

 private:
  NameTable left_, right_;
};

/// One for each lane.
class NameReader {
 public:
  /// With `guarded`, names carry the ' that guards them in a spreadsheet.
  NameReader(NameTables& tables, bool guarded) : tables_(tables), guarded_(guarded) {}

  /// The names must last until resolve().
  void add_edge(std::string_view source, std::string_view target, EdgeDraft& draft, std::uint64_t line) {
    add_edge(source, line, target, line, draft);
  }

  void add_edge(std::string_view source, std::uint64_t source_line, std::string_view target, std::uint64_t target_line,
                EdgeDraft& draft) {
    const std::size_t edge = draft.ends.size();
    const Ends ends{id_of(source, edge, 0, source_line), id_of(target, edge, 1, target_line)};
    draft.ends.push_back(ends);
  }

  /// Fills in the ids of the draft's edges.
  void resolve(EdgeDraft& draft) {
    for (const std::size_t side : {0, 1}) tables_[side].resolve(batches_[side], draft.ends);
  }

  /// Adds its notes to the tables'. Not beside other lanes.
  void finish() const {
    NameNotes& notes = tables_.notes;
    notes.past_largest_number = std::max(notes.past_largest_number, past_largest_number);
    for (const NameBatch& batch : batches_) {
      notes.utf8.note(batch.utf8);
      notes.not_utf8.note(batch.not_utf8);
      notes.not_text.note(batch.not_text);
    }
  }

  Node past_largest_number = 0;

 private:
  Node id_of(std::string_view name, std::size_t edge, std::size_t side, std::uint64_t line) {
    if (name.empty()) fail(line, "the {} is empty", side == 0 ? "source" : "target");
    if (is_digit(name.front()) && name.size() <= 9 && (name.front() != '0' || name.size() == 1)) {
      Node number = 0;
      const auto add_digit = [&number](char c) {
        number = 10 * number + static_cast<Node>(c - '0');
        return is_digit(c);
      };
      if (std::ranges::all_of(name, add_digit) && number < small_numbers) {
        past_largest_number = std::max(past_largest_number, number + 1);
        return number;
      }
    }
    tables_[side].add(batches_[side], guarded_ ? without_guard(name) : name, 2 * edge + side, line);
    return from_table;
  }

  NameTables& tables_;
  bool guarded_;
  std::array<NameBatch, 2> batches_;
};

}  // namespace pairup::io
