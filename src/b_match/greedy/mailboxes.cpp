#include "b_match/greedy/mailboxes.hpp"

#include <numeric>
#include <vector>

namespace pairup::b_matching {

Mailboxes::Mailboxes(const Rows& rows, Words words, const graph::Room& room, unsigned fan_bits, runtime::Team& team)
    : words_(words), room_(room), fan_bits_(fan_bits), bars_(rows.graph.node_count()), starts_(bars_.size() + 1) {
  constexpr std::size_t block = std::size_t{1} << 14;
  std::vector<std::size_t> before(bars_.size() / block + 2);
  team.for_blocks(bars_.size(), block, [&](Node begin, Node end, int) {
    std::size_t total = 0;
    for (Node node = begin; node < end; ++node) {
      bars_[node] = room[node] == 0 ? closed : nobody;
      std::size_t count = room[node] < rows.degree(node) ? room[node] : 0;
      for (; count > fan(); count = bounds_over(count)) total += count;
      starts_[node + std::size_t{1}] = total += count;
    }
    before[begin / block + 1] = total;
  });
  std::partial_sum(before.begin(), before.end(), before.begin());
  places_ = runtime::Buffer<Word>(before.back());
  starts_[0] = 0;
  team.for_blocks(bars_.size(), block, [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t node = begin; node < end; ++node) starts_[node + 1] += before[begin / block];
    std::fill(places_.data() + before[begin / block], places_.data() + starts_[end], nobody);
  });
}

void Mailboxes::settle_bar(std::size_t node) const {
  if (may_refuse(node)) bars_[node] = find_worst<runtime::Unobserved>(&places_[starts_[node]], room_[node]).word;
}

}  // namespace pairup::b_matching
