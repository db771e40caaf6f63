#include "io/edges/edge_list.hpp"

#include <algorithm>

#include "runtime/team.hpp"

namespace pairup::io {

void* Slabs::take_bytes(std::size_t bytes) {
  constexpr std::size_t largest_slab = std::size_t{32} << 20;
  bytes = (bytes + runtime::cache_line - 1) / runtime::cache_line * runtime::cache_line;
  const std::lock_guard lock(mutex_);
  if (slabs_.empty() || bytes > slabs_.back().size() - used_) {
    slabs_.emplace_back(std::max(bytes, std::min(4 * total_, largest_slab)));
    used_ = 0;
  }
  total_ += bytes;
  used_ += bytes;
  return slabs_.back().data() + (used_ - bytes);
}

void Slabs::clear() {
  slabs_.clear();
  total_ = 0;
}

void EdgeList::add(std::size_t place, EdgeDraft& draft) {
  const EdgeBlock block{slabs_.take<Ends>(draft.ends.size()), slabs_.take<Word>(draft.weights.size())};
  std::ranges::copy(draft.ends, block.ends.begin());
  std::ranges::copy(draft.weights, block.weights.begin());
  draft.ends.clear();
  draft.weights.clear();

  const std::lock_guard lock(mutex_);
  if (place >= blocks_.size()) blocks_.resize(place + 1);
  blocks_[place] = block;
  size_ += block.ends.size();
}

void EdgeList::drop_first() {
  EdgeBlock& block = *std::ranges::find_if(blocks_, [](const EdgeBlock& each) { return !each.ends.empty(); });
  block = {block.ends.subspan(1), block.weights.subspan(block.weights.empty() ? 0 : 1)};
  --size_;
}

void EdgeList::clear() {
  blocks_.clear();
  slabs_.clear();
  size_ = 0;
}

}  // namespace pairup::io
