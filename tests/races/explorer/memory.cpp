#include "races/explorer/memory.hpp"

#include <algorithm>

namespace pairup::testing {
namespace {

template <class Clock>
void merge(Clock& into, const Clock& other) {
  for (std::size_t lane = 0; lane < most_lanes; ++lane) into[lane] = std::max(into[lane], other[lane]);
}

}  // namespace

void Memory::clear() {
  used_ = 0;
  known_ = {};
}

Memory::WordId Memory::word_at(const void* address) {
  for (WordId word = 0; word < used_; ++word) {
    if (words_[word].address == address) return word;
  }
  if (used_ == words_.size()) words_.emplace_back();
  words_[used_].address = address;
  words_[used_].stores.assign(1, Store{});
  return used_++;
}

std::size_t Memory::oldest_visible(WordId word, std::size_t lane) const {
  for (std::size_t store = newest(word); store > 0; --store) {
    const Clock& met_at = words_[word].stores[store].met_at;
    for (std::size_t other = 0; other < most_lanes; ++other) {
      if (met_at[other] != 0 && met_at[other] <= known_[lane][other]) return store;
    }
  }
  return 0;
}

std::uint64_t Memory::read(WordId word, std::size_t store, std::size_t lane, bool acquires) {
  Store& seen = words_[word].stores[store];
  if (seen.met_at[lane] == 0) seen.met_at[lane] = ++known_[lane][lane];
  if (acquires) merge(known_[lane], seen.released);
  return seen.value;
}

void Memory::write(WordId word, std::size_t lane, const runtime::SharedAccess& access, std::uint64_t value,
                   std::uint64_t history) {
  std::vector<Store>& stores = words_[word].stores;
  Store store{value, history};
  store.met_at[lane] = ++known_[lane][lane];
  // An update continues a release sequence, whatever its own order.
  if (access.kind == runtime::SharedAccess::Kind::update) store.released = stores.back().released;
  if (access.releases()) merge(store.released, known_[lane]);
  stores.push_back(store);
}

}  // namespace pairup::testing
