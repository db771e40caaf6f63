// GraphView::copy_to().
#include <fmt/format.h>

#include <algorithm>
#include <pairup/error.hpp>
#include <pairup/graph.hpp>

#include "graph/convert.hpp"
#include "runtime/float_mode.hpp"

namespace pairup {

void GraphView::copy_arrays(detail::Array offsets, detail::Array targets, detail::Array weights) const {
  const runtime::DefaultFloatMode mode;
  const bool wants_weights = weights.element != detail::Element::none,
             has_weights = weights_.element != detail::Element::none;
  graph::require_fit(offsets_, offsets, "offsets");
  graph::require_fit(targets_, targets, "targets");
  if (wants_weights && has_weights) graph::require_fit(weights_, weights, "weights");
  if (wants_weights && weights.size < arc_count()) {
    throw Error(fmt::format("weights has room for {} of {} values", weights.size, arc_count()));
  }
  graph::convert(offsets_, offsets);
  graph::convert(targets_, targets);
  if (wants_weights && has_weights) graph::convert(weights_, weights);
  if (wants_weights && !has_weights) {
    graph::visit_array(
        weights, [&]<class Value>(const Value* first) { std::fill_n(const_cast<Value*>(first), arc_count(), 1); });
  }
}

}  // namespace pairup
