#include "improve/prices.hpp"

#include <algorithm>
#include <utility>

namespace pairup::improver {
namespace {

// Moving all at once is slow to settle, and can swing for ever. Momentum cures both.
constexpr auto stride = 1.1F;
constexpr auto momentum = 0.45F;

}  // namespace

Prices::Prices(const Rows& rows, const Pairing& pairing)
    : rows_(rows), asking_(rows.nodes()), earlier_(rows.nodes()), covering_(rows.nodes()), spare_(rows.nodes()) {
  rows.blocks().each([&](Node begin, Node end, int) {
    for (Node node = begin; node < end; ++node) asking_[node] = earlier_[node] = pairing.held(node) / 2;
  });
  sweep();
}

void Prices::sweep() {
  const double total = rows_.blocks().sum([&](Node begin, Node end) {
    const float* const asking = asking_.data();
    double sum = 0;
    for (Node node = begin; node < end; ++node) {
      float best = 0;
      float second = 0;
      rows_.scan(node, [&](Node neighbour, float weight) {
        const float offer = weight - asking[neighbour];
        second = std::max(second, std::min(best, offer));
        best = std::max(best, offer);
      });
      const float price = asking[node];
      // If both ends of an edge go half way to their best offers, they cover it, whatever the prices were.
      sum += spare_[node] = (price + best) / 2;
      const float next = price + stride * ((best + second) / 2 - price) + momentum * (price - earlier_[node]);
      earlier_[node] = next < lightest_weight / 1024 ? 0 : next;
    }
    return sum;
  });
  std::swap(asking_, earlier_);
  if (total < bound_) {
    bound_ = total;
    std::swap(covering_, spare_);
  }
}

}  // namespace pairup::improver
