// Gives each distinct name a number, for many lanes at once.
//
// A lane brings a whole chunk's names, grouped by shard, so it takes each lock once and can prefetch far ahead. The
// numbers depend on the schedule; numbering.hpp replaces them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "io/edges/edge_list.hpp"
#include "io/text/sighting.hpp"
#include "runtime/buffer.hpp"
#include "runtime/team.hpp"

namespace pairup::io {

/// An end's id before the nodes are numbered is a small whole number that is its own name, or this bit and a number
/// from a NameTable.
inline constexpr Node from_table = Node{1} << 31;

/// Names that one lane has read and not yet looked up.
class NameBatch {
 public:
  struct Entry {
    const char* text;
    std::uint32_t size;
    std::uint32_t end;  // twice the edge's index, plus 1 for a target
    std::uint64_t hash;
    std::uint64_t line;
  };

  std::vector<std::vector<Entry>> shards;
  /// Names that are not ASCII, by whether they are UTF-8.
  Sighting utf8, not_utf8;
  Sighting not_text;
};

class NameTable {
 public:
  explicit NameTable(int lanes);

  /// The name must last until resolve().
  void add(NameBatch& batch, std::string_view name, std::size_t end, std::uint64_t line) const;

  /// Writes the ids of the batch's names into `edges`, and empties it. Throws BadInput past 2^31 names.
  void resolve(NameBatch& batch, std::span<Ends> edges);

  /// Frees the hash slots, and appends the names in the order of index_of().
  void finish(std::vector<std::string_view>& names);

  /// The place of an id's name among those that finish() left.
  [[nodiscard]] std::size_t index_of(Node id) const {
    return firsts_[id & (firsts_.size() - 1)] + ((id ^ from_table) >> shard_bits_);
  }

 private:
  /// Names lie back to back, each after its id and size. A slot holds 24 bits of a hash and its name's place.
  struct alignas(runtime::cache_line) Shard {
    std::mutex mutex;
    runtime::Buffer<std::uint64_t> slots;
    runtime::Buffer<std::uint32_t> records;
    std::size_t used = 1;  // of records; place 0 marks an empty slot
    std::size_t count = 0;
    bool has_utf8 = false, has_faulty = false;
  };

  [[nodiscard]] std::uint64_t hash_of(std::string_view name) const;
  void resolve_shard(std::size_t index, NameBatch& batch, std::span<Ends> edges);
  Node find_or_add(std::size_t index, const NameBatch::Entry& entry, NameBatch& batch);
  static void note_odd_name(Shard& shard, const NameBatch::Entry& entry, NameBatch& batch);
  void grow_slots(Shard& shard) const;

  unsigned shard_bits_;
  std::uint64_t seed_;
  std::vector<Shard> shards_;
  std::vector<std::size_t> firsts_;
};

}  // namespace pairup::io
