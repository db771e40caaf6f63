// The check of a certificate that claims a bound.
#pragma once

#include <pairup/graph.hpp>
#include <string>

#include "verify/certificate.hpp"
#include "verify/verifier.hpp"

namespace pairup::certificate {

/// Why `proof` does not bound the weight of the matchings of `graph`, in words; empty if it does.
///
/// The bound must be the prices' sum rounded up, no more and no less, so an edit to either shows. The graph must have
/// passed check_bounds(), and `order` must not be the lightest.
[[nodiscard]] std::string find_fault(const GraphView& graph, const Bound& proof, Order order,
                                     const verifier::NodeNamer& name);

}  // namespace pairup::certificate
