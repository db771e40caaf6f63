#include "io/names/name_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <cstring>

#include "graph/fingerprint.hpp"
#include "io/message.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace pairup::io {
namespace {

using graph::fold_product;

constexpr std::uint64_t odd_constant = 0x9e3779b97f4a7c15U;
constexpr unsigned place_bits = 40;
constexpr std::uint64_t place_mask = (std::uint64_t{1} << place_bits) - 1;
constexpr std::size_t head_words = 2;

// The low bits of a hash choose the shard, the next ones the slot, and the top ones are kept in the slot.
constexpr unsigned most_shard_bits = 8;

std::size_t record_words(std::size_t size) { return head_words + (size + 3) / 4; }

std::string_view name_in(const std::uint32_t* record) {
  return {reinterpret_cast<const char*>(record + head_words), record[1]};
}

/// memcmp would read a whole vector, and so often wait for a cache line that was not prefetched.
bool same_text(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  std::uint64_t difference = 0;
  if (a.size() < 8) {
    for (std::size_t at = 0; at < a.size(); ++at) difference |= static_cast<unsigned char>(a[at] ^ b[at]);
    return difference == 0;
  }
  const std::size_t last = a.size() - 8;
  for (std::size_t at = 0; at < last; at += 8) difference |= load_word(&a[at]) ^ load_word(&b[at]);
  return difference == 0 && load_word(&a[last]) == load_word(&b[last]);
}

/// The first slot from `at` on that is empty or could hold this hash's name.
std::size_t probe(const runtime::Buffer<std::uint64_t>& slots, std::uint64_t hash, std::size_t at) {
  for (const std::size_t mask = slots.size() - 1;; ++at) {
    const std::uint64_t slot = slots[at & mask];
    if (slot == 0 || (slot ^ hash) <= place_mask) return at & mask;
  }
}

}  // namespace

NameTable::NameTable(int lanes)
    : shard_bits_(std::min<unsigned>(most_shard_bits, std::bit_width(4 * static_cast<unsigned>(lanes) - 1))),
      // Not fixed, so that no file can be made of names that collide.
      seed_(fold_product(static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count()),
                         odd_constant)),
      shards_(std::size_t{1} << shard_bits_) {}

std::uint64_t NameTable::hash_of(std::string_view name) const {
  const char* const text = name.data();
  std::uint64_t hash = fold_product(seed_ ^ name.size(), odd_constant), last = 0;
  if (name.size() >= 8) {
    for (std::size_t at = 0; at + 8 < name.size(); at += 8)
      hash = fold_product(hash ^ load_word(text + at), odd_constant);
    last = load_word(text + name.size() - 8);
  } else {
    for (const char c : name) last = last << 8 | static_cast<unsigned char>(c);
  }
  return fold_product(fold_product(hash ^ last, odd_constant), odd_constant);
}

void NameTable::add(NameBatch& batch, std::string_view name, std::size_t end, std::uint64_t line) const {
  if (batch.shards.empty()) batch.shards.resize(shards_.size());
  const std::uint64_t hash = hash_of(name);
  batch.shards[hash & (shards_.size() - 1)].push_back(
      {name.data(), static_cast<std::uint32_t>(name.size()), static_cast<std::uint32_t>(end), hash, line});
}

void NameTable::grow_slots(Shard& shard) const {
  const std::size_t size = std::max<std::size_t>(16, 4 * shard.slots.size());
  runtime::Buffer<std::uint64_t> slots(size);
  std::ranges::fill(slots, 0);
  for (std::size_t place = 1; place < shard.used; place += record_words(shard.records[place + 1])) {
    const std::uint64_t hash = hash_of(name_in(&shard.records[place]));
    std::size_t at = hash >> most_shard_bits;
    while (slots[at & (size - 1)] != 0) ++at;
    slots[at & (size - 1)] = (hash & ~place_mask) | place;
  }
  shard.slots = std::move(slots);
}

void NameTable::note_odd_name(Shard& shard, const NameBatch::Entry& entry, NameBatch& batch) {
  const std::string_view name(entry.text, entry.size);
  if (!is_ascii(name)) {
    const bool sound = is_utf8(name);
    (sound ? batch.utf8 : batch.not_utf8).note(entry.line, name);
    (sound ? shard.has_utf8 : shard.has_faulty) = true;
  }
  if (std::ranges::none_of(name, is_binary)) return;
  batch.not_text.note(entry.line, name);
  shard.has_faulty = true;
}

Node NameTable::find_or_add(std::size_t index, const NameBatch::Entry& entry, NameBatch& batch) {
  Shard& shard = shards_[index];
  const std::string_view name(entry.text, entry.size);
  std::size_t at = probe(shard.slots, entry.hash, entry.hash >> most_shard_bits);
  for (; shard.slots[at] != 0; at = probe(shard.slots, entry.hash, at + 1)) {
    const std::uint32_t* const record = &shard.records[shard.slots[at] & place_mask];
    if (!same_text(name_in(record), name)) continue;
    // Another lane may have added it from a later line.
    if (shard.has_faulty || (shard.has_utf8 && (!batch.utf8 || entry.line <= batch.utf8.line)))
      note_odd_name(shard, entry, batch);
    return record[0];
  }

  note_odd_name(shard, entry, batch);
  if (shard.count == from_table >> shard_bits_) fail(entry.line, "there are more names than the limit of about 2^31");
  if (const std::size_t needed = shard.used + record_words(name.size()); needed > shard.records.size()) {
    runtime::Buffer<std::uint32_t> records(4 * needed);
    if (shard.count != 0) std::copy_n(shard.records.data() + 1, shard.used - 1, records.data() + 1);
    shard.records = std::move(records);
  }
  const auto id = static_cast<Node>(from_table | shard.count++ << shard_bits_ | index);
  std::uint32_t* const record = &shard.records[shard.used];
  record[0] = id;
  record[1] = entry.size;
  std::memcpy(record + head_words, name.data(), name.size());
  shard.slots[at] = (entry.hash & ~place_mask) | shard.used;
  shard.used += record_words(name.size());
  if (8 * shard.count > 5 * shard.slots.size()) grow_slots(shard);
  return id;
}

void NameTable::resolve_shard(std::size_t index, NameBatch& batch, std::span<Ends> edges) {
  constexpr std::size_t slots_ahead = 40, records_ahead = 16;
  Shard& shard = shards_[index];
  if (shard.slots.size() == 0) grow_slots(shard);
  std::vector<NameBatch::Entry>& entries = batch.shards[index];
  for (std::size_t at = 0; at < entries.size(); ++at) {
    if (at + slots_ahead < entries.size() && shard.count != 0) {
      const NameBatch::Entry& far = entries[at + slots_ahead];
      __builtin_prefetch(&shard.slots[(far.hash >> most_shard_bits) & (shard.slots.size() - 1)]);
      __builtin_prefetch(far.text);
      const NameBatch::Entry& near = entries[at + records_ahead];
      const std::uint64_t slot = shard.slots[probe(shard.slots, near.hash, near.hash >> most_shard_bits)];
      const std::size_t place = slot & place_mask;
      __builtin_prefetch(&shard.records[place]);
      __builtin_prefetch(&shard.records[std::min(place + record_words(near.size), shard.used) - 1]);
    }
    static constexpr std::array<Node Ends::*, 2> sides{&Ends::source, &Ends::target};
    edges[entries[at].end / 2].*sides[entries[at].end % 2] = find_or_add(index, entries[at], batch);
  }
  entries.clear();
}

void NameTable::resolve(NameBatch& batch, std::span<Ends> edges) {
  // Shards that another lane holds are left for a second round.
  for (const bool wait : {false, true}) {
    for (std::size_t index = 0; index < batch.shards.size(); ++index) {
      if (batch.shards[index].empty()) continue;
      std::unique_lock lock(shards_[index].mutex, std::defer_lock);
      if (wait) lock.lock();
      if (wait || lock.try_lock()) resolve_shard(index, batch, edges);
    }
  }
}

void NameTable::finish(std::vector<std::string_view>& names) {
  std::size_t total = names.size();
  for (const Shard& shard : shards_) total += shard.count;
  names.reserve(total);
  for (Shard& shard : shards_) {
    firsts_.push_back(names.size());
    shard.slots = {};
    for (std::size_t place = 1; place < shard.used; place += record_words(names.back().size())) {
      names.push_back(name_in(&shard.records[place]));
    }
  }
}

}  // namespace pairup::io
