// The one weight that stands for the repeats of an edge.
#pragma once

#include <optional>
#include <pairup/io.hpp>
#include <span>

#include "io/edges/edge_list.hpp"

namespace pairup::io {

class WeightRules {
 public:
  /// `weight` is int64 or float64.
  WeightRules(detail::Element weight, Order order, Repeats repeats)
      : integer_(weight == detail::Element::int64), order_(order), repeats_(repeats) {}

  /// Drops the signs for Order::magnitude, and that of a zero always. The least int64_t has no opposite and stays,
  /// which that order still ranks first.
  void normalise(std::span<Word> weights) const;

  /// Of normalised weights, which it may reorder. Nothing if their sum overflows.
  [[nodiscard]] std::optional<Word> combine(std::span<Word> weights) const;

  [[nodiscard]] std::uint64_t count_unpairable(std::span<const Word> weights) const;

 private:
  bool integer_;
  Order order_;
  Repeats repeats_;
};

}  // namespace pairup::io
