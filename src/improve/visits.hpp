// A small map from nodes to numbers, for one search after another: its memory follows the search, not the graph.
#pragma once

#include <cstddef>
#include <cstdint>
#include <pairup/graph.hpp>
#include <utility>
#include <vector>

namespace pairup::improver {

class Visits {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// Free: the entries of earlier searches count as empty.
  void clear() {
    ++search_;
    count_ = 0;
  }

  void add(Node node, std::uint32_t number) {
    if (++count_ * 4 > entries_.size()) grow();
    entries_[place_of(node)] = {node, number, search_};
  }

  [[nodiscard]] std::uint32_t find(Node node) const {
    const Entry& entry = entries_[place_of(node)];
    return entry.search == search_ ? entry.number : none;
  }

 private:
  struct Entry {
    Node node;
    std::uint32_t number;
    std::uint64_t search;
  };

  [[nodiscard]] std::size_t place_of(Node node) const {
    const std::size_t mask = entries_.size() - 1;
    std::size_t place = (node * 0x9e3779b97f4a7c15U >> 32) & mask;
    while (entries_[place].search == search_ && entries_[place].node != node) place = (place + 1) & mask;
    return place;
  }

  void grow() {
    for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(entries_.size() * 2))) {
      if (entry.search == search_) entries_[place_of(entry.node)] = entry;
    }
  }

  std::vector<Entry> entries_ = std::vector<Entry>(256);
  std::size_t count_ = 0;
  std::uint64_t search_ = 1;
};

}  // namespace pairup::improver
