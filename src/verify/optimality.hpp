// The check of a certificate that claims the optimum.
#pragma once

#include <cstddef>
#include <pairup/graph.hpp>
#include <span>
#include <string>

#include "runtime/team.hpp"
#include "verify/certificate.hpp"
#include "verify/long_number.hpp"
#include "verify/verifier.hpp"

namespace pairup::certificate {

struct Finding {
  /// Empty if the pairs are proven optimal.
  std::string fault{};
  /// All is in order but the last step: the prices add up to too much more than the pairs.
  bool only_gap = false;

  // The rest are set if there is no fault, or only the gap.
  std::size_t pairs = 0;
  double weight = 0;     ///< As Matching::weight().
  double magnitude = 0;  ///< With a gap: the sum of the paired weights' absolute values.
  LongNumber bound{};    ///< No matching with as many pairs has more gain.
};

/// What is wrong with the proof whatever the pairs are, or nothing.
[[nodiscard]] std::string check_shape(const GraphView& graph, const Optimality& proof);

/// Whether pairs whose weights have this magnitude in all, and that are this near a bound, count as the best.
[[nodiscard]] bool is_closed(const GraphView& graph, graph::Goal goal, LongNumber gap, const LongNumber& magnitude);

/// Checks the pairs too. The graph must have passed check_bounds(), and there must be a mate for each node.
[[nodiscard]] Finding examine(const GraphView& graph, std::span<const Node> mates, const Optimality& proof,
                              runtime::Team& team, const verifier::NodeNamer& name);

}  // namespace pairup::certificate
