// Several partners for each node.
#pragma once

#include <pairup/export.h>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <pairup/check.hpp>
#include <pairup/exact.hpp>
#include <pairup/integers.hpp>
#include <pairup/match.hpp>
#include <span>
#include <utility>
#include <vector>

namespace pairup {

/// How many partners the nodes may have: one number for all, or the caller's integers, one for each. None is negative.
class Capacities {
 public:
  template <std::integral Number>
  Capacities(Number all) : all_(std::cmp_greater(+all, INT64_MAX) ? INT64_MAX : static_cast<std::int64_t>(all)) {}

  template <std::convertible_to<Integers> Range>
  Capacities(const Range& each) : each_(each) {}

 private:
  friend struct detail::Access;

  std::int64_t all_ = 1;
  Integers each_{};
};

using Pair = std::array<Node, 2>;

namespace detail {
struct Partners;
}

/// Pairs of nodes, no two alike. It never changes, so copies share the lists; it does not refer to its graph.
class PAIRUP_API BMatching {
 public:
  /// That of the graph with no nodes.
  BMatching() = default;

  /// Rising. Valid while this or a copy of it lives. Throws Error if there is no such node.
  [[nodiscard]] std::span<const Node> partners(Node node) const;

  /// Each once, lower node first, in node order.
  [[nodiscard]] std::vector<Pair> pairs() const;

  /// These three are as in Matching.
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] double weight() const noexcept { return weight_; }
  [[nodiscard]] const Stats& stats() const noexcept { return stats_; }

  /// From b_match_exact(), for b_check(), which that call has already passed.
  [[nodiscard]] const Certificate& certificate() const noexcept { return certificate_; }

 private:
  friend struct detail::Access;

  std::shared_ptr<const detail::Partners> partners_;
  std::size_t size_ = 0;
  double weight_ = 0;
  Stats stats_;
  Certificate certificate_;
};

/// Takes the edges in order, each if both ends have capacity left. That has at least half the greatest possible weight,
/// and with every capacity 1 it has the pairs of match(). Throws Error as that does, and for Engine::protocol.
[[nodiscard]] PAIRUP_API BMatching b_match(const GraphView& graph, const Capacities& capacities,
                                           const Options& options = {});

/// As match_exact(). Throws Error if the graph has an odd cycle.
[[nodiscard]] PAIRUP_API BMatching b_match_exact(const GraphView& graph, const Capacities& capacities,
                                                 const ExactOptions& options = {});

/// As check(), for pairs in any order.
[[nodiscard]] PAIRUP_API Verdict b_check(const GraphView& graph, const Capacities& capacities,
                                         std::span<const Pair> pairs, const CheckOptions& options = {});

}  // namespace pairup
