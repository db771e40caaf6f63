// A dense matrix as a two-sided graph.
#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <pairup/assign.hpp>

#include "graph/access.hpp"
#include "graph/goal.hpp"
#include "runtime/team.hpp"

namespace pairup::assignment {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct Table {
  MatrixView matrix;
  graph::Goal goal;
  /// The matrix's columns are the first nodes, as for an array in column-major order.
  bool columns_first = false;
  /// Python's rules for which entries are no edges.
  bool skips_zeros = false;
  std::optional<double> threshold{};

  [[nodiscard]] Node node_count() const { return static_cast<Node>(matrix.rows() + matrix.columns()); }
  [[nodiscard]] Node first_row() const { return columns_first ? static_cast<Node>(matrix.columns()) : 0; }
  [[nodiscard]] Node first_column() const { return columns_first ? 0 : static_cast<Node>(matrix.rows()); }

  [[nodiscard]] double forbidding() const { return goal.order == Order::lightest ? infinity : -infinity; }

  /// True of a NaN too.
  template <class Weight>
  [[nodiscard]] bool is_edge(Weight entry) const {
    if (static_cast<double>(entry) == forbidding() || (skips_zeros && entry == 0)) return false;
    if (!threshold) return true;
    const auto weight = static_cast<long double>(entry);
    return !(goal.order == Order::lightest
                 ? weight > *threshold
                 : (goal.order == Order::magnitude ? std::fabs(weight) : weight) < *threshold);
  }

  /// Calls visitor(values) with their type restored.
  template <class Visitor>
  decltype(auto) visit(Visitor visitor) const {
    const detail::Array& values = detail::Access::values(matrix);
    if (values.element == detail::Element::float64) return visitor(static_cast<const double*>(values.data));
    if (values.element == detail::Element::float32) return visitor(static_cast<const float*>(values.data));
    if (values.element == detail::Element::int32) return visitor(static_cast<const std::int32_t*>(values.data));
    return visitor(static_cast<const std::int64_t*>(values.data));
  }
};

/// A copy, for what the dense solvers give up on. Throws an Error that names the first NaN or wrong infinity.
[[nodiscard]] Graph copy_to_graph(const Table& table, runtime::Team& team);

}  // namespace pairup::assignment
