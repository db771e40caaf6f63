// A view with its element types restored, for the library's loops.
#pragma once

#include <cstdint>
#include <cstring>
#include <pairup/graph.hpp>
#include <type_traits>

#include "graph/access.hpp"

namespace pairup::graph {

using Arc = std::uint64_t;

inline bool is_wide(detail::Element element) {
  return element == detail::Element::int64 || element == detail::Element::uint64;
}

/// Read once a row, so a predictable branch on the width costs less than compiling everything twice.
class Offsets {
 public:
  explicit Offsets(const detail::Array& array) : data_(array.data), wide_(is_wide(array.element)) {}

  Arc operator[](std::size_t node) const {
    return wide_ ? static_cast<const std::uint64_t*>(data_)[node] : static_cast<const std::uint32_t*>(data_)[node];
  }

  /// Calls use(array), for a loop so short that the branch would show.
  template <class Use>
  auto visit(Use use) const {
    return wide_ ? use(static_cast<const std::uint64_t*>(data_)) : use(static_cast<const std::uint32_t*>(data_));
  }

  /// Whether no offset from `first` to `last` is less than the one before. The caller must still bound the last.
  [[nodiscard]] bool rise(std::size_t first, std::size_t last) const {
    return visit([=](const auto* array) {
      // A fault sets the sign bit. The loop has no comparison, so that it becomes vector code on every CPU.
      Arc faults = array[last];
      for (std::size_t node = first; node < last; ++node) faults |= array[node] | (Arc{array[node + 1]} - array[node]);
      return faults <= INT64_MAX;
    });
  }

  [[nodiscard]] const void* address(std::size_t node) const {
    return static_cast<const char*>(data_) + (node << (wide_ ? 3 : 2));
  }

 private:
  const void* data_;
  bool wide_;
};

/// Stands for the weights of a graph that has none.
struct UnitWeights {
  std::int32_t operator[](Arc /*arc*/) const { return 1; }
};

/// Signed indices are read as unsigned, which puts a negative one out of range.
template <class TargetType, class WeightArray>
struct Csr {
  using Target = TargetType;
  using Weight = std::remove_cvref_t<decltype(std::declval<WeightArray>()[0])>;
  static constexpr bool weighted = std::is_pointer_v<WeightArray>;

  Node nodes;
  Arc arcs;
  Offsets offsets;
  const Target* targets;
  WeightArray weights;
};

/// Calls visitor(offsets, targets) with plain arrays, for a loop that reads no weights.
template <class Visitor>
auto visit_rows(const GraphView& graph, Visitor visitor) {
  return Offsets(detail::Access::offsets(graph)).visit([&](const auto* offsets) {
    const detail::Array& targets = detail::Access::targets(graph);
    return is_wide(targets.element) ? visitor(offsets, static_cast<const std::uint64_t*>(targets.data))
                                    : visitor(offsets, static_cast<const std::uint32_t*>(targets.data));
  });
}

/// Calls visitor(csr) with the one of ten Csr types that fits. Keep visitors small: each is compiled ten times.
template <class Visitor>
decltype(auto) visit(const GraphView& graph, Visitor&& visitor) {
  using detail::Access;
  const auto with_weights = [&]<class WeightArray>(WeightArray weights) -> decltype(auto) {
    const auto with_targets = [&]<class Target>(const Target* targets) -> decltype(auto) {
      return visitor(Csr<Target, WeightArray>{graph.node_count(), graph.arc_count(), Offsets(Access::offsets(graph)),
                                              targets, weights});
    };
    const detail::Array& targets = Access::targets(graph);
    if (is_wide(targets.element)) return with_targets(static_cast<const std::uint64_t*>(targets.data));
    return with_targets(static_cast<const std::uint32_t*>(targets.data));
  };
  const detail::Array& weights = Access::weights(graph);
  switch (weights.element) {
    case detail::Element::float64:
      return with_weights(static_cast<const double*>(weights.data));
    case detail::Element::float32:
      return with_weights(static_cast<const float*>(weights.data));
    case detail::Element::int64:
      return with_weights(static_cast<const std::int64_t*>(weights.data));
    case detail::Element::int32:
      return with_weights(static_cast<const std::int32_t*>(weights.data));
    default:
      return with_weights(UnitWeights{});
  }
}

/// Whether these arcs, of which there must be some, all have the same weight bit for bit.
inline bool weigh_alike(const GraphView& graph, Arc begin, Arc end) {
  const detail::Array& weights = detail::Access::weights(graph);
  if (weights.element == detail::Element::none) return true;
  const std::size_t size = is_wide(weights.element) || weights.element == detail::Element::float64 ? 8 : 4;
  const char* const first = static_cast<const char*>(weights.data) + begin * size;
  return std::memcmp(first, first + size, (end - begin - 1) * size) == 0;
}

}  // namespace pairup::graph
