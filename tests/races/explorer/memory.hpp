// The atomic words of one launch as C++ defines them: each keeps all its stores, and a load may see any that is not
// older than what its lane already knows.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "runtime/observer.hpp"

namespace pairup::testing {

inline constexpr std::size_t most_lanes = 8;

class Memory {
 public:
  using WordId = std::size_t;

  /// The start of a launch, after which every lane knows all that came before.
  void clear();

  WordId word_at(const void* address);

  /// A word's stores are numbered from 0, which is what it held at the launch.
  [[nodiscard]] std::size_t newest(WordId word) const { return words_[word].stores.size() - 1; }
  [[nodiscard]] std::size_t oldest_visible(WordId word, std::size_t lane) const;

  /// Stands for the store and all that led to it.
  [[nodiscard]] std::uint64_t history(WordId word, std::size_t store) const {
    return words_[word].stores[store].history;
  }

  /// What the word really holds, which plain writes may have changed.
  void set_newest_value(WordId word, std::uint64_t value) { words_[word].stores.back().value = value; }

  std::uint64_t read(WordId word, std::size_t store, std::size_t lane, bool acquires);
  void write(WordId word, std::size_t lane, const runtime::SharedAccess& access, std::uint64_t value,
             std::uint64_t history);

 private:
  /// For each lane, a count of its steps.
  using Clock = std::array<std::uint32_t, most_lanes>;

  struct Store {
    std::uint64_t value = 0, history = 0;
    Clock released{};  ///< What a lane learns by acquiring it.
    Clock met_at{};    ///< The step at which each lane wrote or first read it, or 0.
  };

  struct Word {
    const void* address;
    std::vector<Store> stores;
  };

  std::vector<Word> words_;  ///< Those from `used_` on are kept for their capacity.
  std::size_t used_ = 0;
  std::array<Clock, most_lanes> known_{};  ///< The steps that happen before each lane's next.
};

}  // namespace pairup::testing
