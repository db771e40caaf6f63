// The caller's number for each node, checked and widened.
#pragma once

#include <cstdint>
#include <pairup/graph.hpp>
#include <pairup/integers.hpp>
#include <string_view>

#include "runtime/buffer.hpp"
#include "runtime/team.hpp"

namespace pairup::graph {

class NodeNumbers {
 public:
  /// Throws an Error that has `name` unless there is one for each node, from `least` to `most`. If those are the ends
  /// of int64_t, the numbers are only labels, and any will do.
  NodeNumbers(const Integers& numbers, std::string_view name, Node nodes, runtime::Team& team,
              std::int64_t least = INT64_MIN, std::int64_t most = INT64_MAX);

  [[nodiscard]] bool given() const { return values_ != nullptr; }

  /// 1 if none were given.
  std::int64_t operator[](std::size_t node) const { return given() ? values_[node] : 1; }
  [[nodiscard]] std::int64_t greatest() const { return greatest_; }

 private:
  runtime::Buffer<std::int64_t> copy_;
  const std::int64_t* values_ = nullptr;
  std::int64_t greatest_ = 1;
};

}  // namespace pairup::graph
