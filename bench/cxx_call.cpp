// The C++ call that from_scipy.py compares with, on the very same arrays. Loaded through ctypes.
#include <cstdint>
#include <pairup/pairup.hpp>
#include <span>

extern "C" [[gnu::visibility("default")]] double matched_weight(std::size_t nodes, const std::int32_t* offsets,
                                                                const std::int32_t* targets, const double* weights,
                                                                int threads) noexcept {
  const auto arcs = static_cast<std::size_t>(offsets[nodes]);
  const pairup::GraphView view(std::span(offsets, nodes + 1), std::span(targets, arcs), std::span(weights, arcs));
  return pairup::match(view, {.threads = threads}).weight();
}
