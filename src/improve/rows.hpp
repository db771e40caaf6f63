// The graph as the solver sees it: the caller's offsets and targets, with the weights as floats of a known range.
//
// That one copy makes the solver the same code for every weight type and order, and halves what a sweep streams.
// Floats only steer: the weight and the bound that the caller gets are worked out from the real weights.
#pragma once

#include <cstdint>
#include <pairup/graph.hpp>

#include "graph/csr.hpp"
#include "improve/blocks.hpp"
#include "runtime/buffer.hpp"

namespace pairup::improver {

/// Lighter edges are rounded up to this, which keeps them pairable and clear of slow subnormal numbers.
inline constexpr float lightest_weight = 0x1p-80F;

/// Whether trading `removed` for `added` is a gain in the real weights too, however they were rounded to floats.
inline bool surely_gains(double added, double removed) { return added > removed * (1 + 0x1p-22) + 0x1p-46; }

class Rows {
 public:
  /// Throws Error for a bad offset, id or weight.
  Rows(const GraphView& graph, Order order, std::size_t block, runtime::Team& team);

  [[nodiscard]] const GraphView& graph() const { return graph_; }
  [[nodiscard]] Order order() const { return order_; }
  [[nodiscard]] const Blocks& blocks() const { return blocks_; }
  [[nodiscard]] runtime::Team& team() const { return blocks_.team(); }
  [[nodiscard]] Node nodes() const { return graph_.node_count(); }
  [[nodiscard]] std::uint64_t degree(Node node) const { return offsets_[node + 1] - offsets_[node]; }

  /// The real weight that 1 stands for: a power of two, such that no weight here is over 2.
  [[nodiscard]] double unit() const { return unit_; }

  /// Calls body(neighbour, weight) along a row. The weight is 0 where the edge may not be paired.
  template <class Body>
  void scan(Node node, Body body) const {
    walk(node, [&](Node neighbour, const float& weight) { body(neighbour, weight); });
  }

  /// The heaviest arc from `node` to `neighbour`, or 0.
  [[nodiscard]] float weight_between(Node node, Node neighbour) const {
    float heaviest = 0;
    scan(node, [&](Node other, float weight) { heaviest = std::max(heaviest, weight * float(other == neighbour)); });
    return heaviest;
  }

  /// Returns use(view), where each arc of the view weighs key(node, neighbour, weight). The keys take the place of the
  /// weights meanwhile, so that there is never a second copy.
  template <class Key, class Use>
  auto with_keys(Key key, Use use) {
    blocks_.each([&](Node begin, Node end, int) {
      for (Node node = begin; node < end; ++node) {
        walk(node, [&](Node neighbour, float& weight) { weight = key(node, neighbour, weight); });
      }
    });
    using detail::Access;
    auto result = use(Access::view(Access::offsets(graph_), Access::targets(graph_),
                                   {weights_.data(), weights_.size(), detail::Element::float32}));
    copy_weights();
    return result;
  }

 private:
  template <class Body>
  void walk(Node node, Body body) const {
    const auto along = [&](const auto* targets) {
      float* const weights = weights_.data();
      for (graph::Arc arc = offsets_[node], end = offsets_[node + 1]; arc < end; ++arc) {
        body(static_cast<Node>(targets[arc]), weights[arc]);
      }
    };
    wide_ ? along(static_cast<const std::uint64_t*>(targets_)) : along(static_cast<const std::uint32_t*>(targets_));
  }

  void copy_weights();

  const GraphView& graph_;
  Order order_;
  Blocks blocks_;
  graph::Offsets offsets_;
  const void* targets_;
  bool wide_;
  double unit_ = 1;
  runtime::Buffer<float> weights_;
};

}  // namespace pairup::improver
