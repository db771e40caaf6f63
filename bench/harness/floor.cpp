#include <atomic>
#include <cstddef>

#include "graph/access.hpp"
#include "harness/baselines.hpp"

namespace pairup::bench {
namespace {

std::size_t byte_count(const detail::Array& array) {
  using enum detail::Element;
  return array.size * (array.element == int32 || array.element == uint32 || array.element == float32 ? 4 : 8);
}

/// Reads several parts in step: one core fetches faster from a few streams than from one.
std::uint64_t touch_lines(const unsigned char* bytes, std::size_t count) {
  constexpr std::size_t streams = 4;
  const std::size_t part = count / (streams * runtime::cache_line) * runtime::cache_line;
  std::uint64_t sum = 0;
  for (std::size_t at = 0; at < part; at += runtime::cache_line) {
    for (std::size_t stream = 0; stream < streams; ++stream) sum += bytes[stream * part + at];
  }
  for (std::size_t at = streams * part; at < count; at += runtime::cache_line) sum += bytes[at];
  return sum;
}

}  // namespace

std::uint64_t read_once(const GraphView& graph, runtime::Team& team) {
  using detail::Access;
  constexpr std::size_t block = std::size_t{1} << 20;
  std::atomic<std::uint64_t> sum{0};
  for (const detail::Array& array : {Access::offsets(graph), Access::targets(graph), Access::weights(graph)}) {
    team.for_blocks(byte_count(array), block, [&](std::size_t begin, std::size_t end, int /*lane*/) {
      // Relaxed: the join publishes the sum.
      sum.fetch_add(touch_lines(static_cast<const unsigned char*>(array.data) + begin, end - begin),
                    std::memory_order_relaxed);
    });
  }
  return sum;
}

}  // namespace pairup::bench
