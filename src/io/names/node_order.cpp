// Sorts by seven bytes at a time, held beside each index, so that comparing never follows a pointer.
#include "io/names/node_order.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "io/edges/fold.hpp"
#include "runtime/buffer.hpp"

namespace pairup::io {
namespace {

struct Entry {
  std::uint64_t key;
  Node index;
};

/// Entries whose keys agree at every level before this one.
struct Range {
  Entry* begin;
  Entry* end;
  std::size_t level;
  bool keyed;
};

constexpr std::size_t key_bytes = 7;

class Sorter {
 public:
  Sorter(std::span<const std::string_view> names, bool numeric) : names_(names), numeric_(numeric) {}

  /// Sorts a short range, and leaves the parts of a long one in `later`.
  void work_on(Range first, std::vector<Range>& later) const {
    constexpr std::ptrdiff_t longest_unshared = 1 << 15;
    if (first.end - first.begin > longest_unshared) return split(first, later);
    for (std::vector<Range> ranges{first}; !ranges.empty();) {
      const Range range = ranges.back();
      ranges.pop_back();
      set_keys(range);
      std::sort(range.begin, range.end, [](const Entry& a, const Entry& b) { return a.key < b.key; });
      for (Entry *run = range.begin, *past = run; run != range.end; run = past) {
        while (past != range.end && past->key == run->key) ++past;
        descend(run, past, range.level, ranges);
      }
    }
  }

 private:
  [[nodiscard]] std::uint64_t key_of(std::string_view name, std::size_t level) const {
    std::uint64_t key = 0;
    if (numeric_ && level == 0) {
      key = name.size() | std::uint64_t{1} << 63;
    } else {
      const std::string_view rest = name.substr(std::min(name.size(), (level - (numeric_ ? 1 : 0)) * key_bytes));
      for (std::size_t at = 0; at < key_bytes; ++at) {
        key = (key | (at < rest.size() ? static_cast<unsigned char>(rest[at]) : 0U)) << 8;
      }
      key |= std::min(rest.size(), key_bytes + 1);  // tells the end of a name from a zero byte
    }
    return numeric_ && name.starts_with('-') ? ~key : key;
  }

  void set_keys(const Range& range) const {
    if (range.keyed) return;
    for (std::size_t at = 0, size = range.end - range.begin; at < size; ++at) {
      prefetch_names(names_, at, size, [&range](std::size_t later) { return range.begin[later].index; });
      range.begin[at].key = key_of(names_[range.begin[at].index], range.level);
    }
  }

  void descend(Entry* begin, Entry* end, std::size_t level, std::vector<Range>& ranges) const {
    if (end - begin > 1 && level * key_bytes <= names_[begin->index].size()) {
      ranges.push_back({begin, end, level + 1, false});
    }
  }

  void split(const Range& range, std::vector<Range>& ranges) const {
    set_keys(range);
    std::array<std::uint64_t, 31> sample{};
    const auto step = static_cast<std::size_t>(range.end - range.begin) / sample.size();
    for (std::size_t at = 0; at < sample.size(); ++at) sample[at] = range.begin[at * step].key;
    std::ranges::sort(sample);
    const std::uint64_t pivot = sample[sample.size() / 2];
    Entry* const equal = std::partition(range.begin, range.end, [pivot](const Entry& a) { return a.key < pivot; });
    Entry* const greater = std::partition(equal, range.end, [pivot](const Entry& a) { return a.key == pivot; });
    ranges.push_back({range.begin, equal, range.level, true});
    descend(equal, greater, range.level, ranges);
    ranges.push_back({greater, range.end, range.level, true});
  }

  std::span<const std::string_view> names_;
  bool numeric_;
};

}  // namespace

std::vector<Node> node_order(std::span<const std::string_view> names, bool numeric, runtime::Team& team) {
  const runtime::Buffer<Entry> entries(names.size());
  for (std::size_t index = 0; index < names.size(); ++index) entries[index] = {0, static_cast<Node>(index)};
  const Sorter sorter(names, numeric);
  for (std::vector<Range> ranges{{entries.begin(), entries.end(), 0, false}}; !ranges.empty();) {
    std::vector<std::vector<Range>> later(ranges.size());
    team.for_blocks(ranges.size(), 1, [&](std::size_t at, std::size_t, int) { sorter.work_on(ranges[at], later[at]); });
    ranges.clear();
    for (const std::vector<Range>& parts : later) ranges.insert(ranges.end(), parts.begin(), parts.end());
  }
  std::vector<Node> order(names.size());
  std::ranges::transform(entries, order.begin(), &Entry::index);
  return order;
}

std::vector<Node> node_order(std::span<const std::string_view> names, bool numeric, int threads) {
  runtime::Team team(runtime::threads_for(names.size(), threads));
  return node_order(names, numeric, team);
}

}  // namespace pairup::io
