// The calls of <pairup/pairup.h> that give each node one mate.
#include <cstddef>

#include "c/options.hpp"
#include "runtime/buffer.hpp"

namespace pairup::c {
namespace {

runtime::Buffer<Node> read_mates(const GraphView& view, const void* mates) {
  runtime::Buffer<Node> narrow(view.node_count());
  if (!has_wide_ids(view)) {
    std::copy_n(static_cast<const Node*>(mates), view.node_count(), narrow.begin());
    return narrow;
  }
  for (Node node = 0; node < view.node_count(); ++node) {
    const std::int64_t mate = static_cast<const std::int64_t*>(mates)[node];
    if (mate < -1 || mate >= view.node_count()) {
      throw Error(fmt::format("node {} has the mate {}, which is neither a node nor -1", node, mate));
    }
    narrow[node] = static_cast<Node>(mate);
  }
  return narrow;
}

void write_answer(bool wide, const Matching& matching, double bound, void* mates, pairup_result* result) {
  if (wide) {
    std::ranges::transform(matching.mates(), static_cast<std::int64_t*>(mates),
                           [](Node mate) { return mate == unmatched ? -1 : std::int64_t{mate}; });
  } else {
    std::ranges::copy(matching.mates(), static_cast<Node*>(mates));
  }
  if (result != nullptr) *result = {static_cast<std::int64_t>(matching.size()), matching.weight(), bound};
}

template <class Solve>
void solve_exactly(const pairup_exact_options* options, bool wide, void* mates, pairup_result* result, Solve solve) {
  const ExactCall call(options);
  const Optimum best = solve(call.options());
  call.save(best.certificate);
  write_answer(wide, best.matching, call.bound(best.matching.weight()), mates, result);
}

}  // namespace
}  // namespace pairup::c

pairup_status pairup_match(const pairup_graph* graph, const pairup_options* options, void* mates,
                           pairup_result* result) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded([&] {
    const GraphView view = view_of(graph);
    const Options chosen = options_of(options);
    if (view.node_count() > 0) require_pointer(mates, "mates");
    write_answer(has_wide_ids(view), match(view, chosen), no_bound, mates, result);
  });
}

pairup_status pairup_improve(const pairup_graph* graph, const pairup_improve_options* options, void* mates,
                             double* prices, pairup_result* result) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded([&] {
    const GraphView view = view_of(graph);
    const auto chosen = read_options<pairup_improve_options>(options, PAIRUP_IMPROVE_OPTIONS_INIT);
    if (view.node_count() > 0) require_pointer(mates, "mates");
    if (chosen.reserved != 0) refuse_unknown_field();
    const Order order = order_of(chosen.order);
    const Matching start = detail::solve::checked_matching(view, read_mates(view, mates).span(), order, chosen.threads);
    const Improvement better = improve(view, start, {.threads = chosen.threads, .gap = chosen.gap, .order = order});
    write_answer(has_wide_ids(view), better.matching, better.upper_bound, mates, result);
    if (prices != nullptr) std::ranges::copy(better.prices, prices);
  });
}

pairup_status pairup_match_exact(const pairup_graph* graph, const pairup_exact_options* options, void* mates,
                                 pairup_result* result) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded([&] {
    const GraphView view = view_of(graph);
    if (view.node_count() > 0) require_pointer(mates, "mates");
    solve_exactly(options, has_wide_ids(view), mates, result,
                  [&](const ExactOptions& asked) { return match_exact(view, asked); });
  });
}

pairup_status pairup_assign(const pairup_matrix* matrix, const pairup_exact_options* options, int64_t* mates,
                            pairup_result* result) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded([&] {
    const MatrixView view = view_of(matrix);
    if (view.rows() + view.columns() > 0) require_pointer(mates, "mates");
    solve_exactly(options, true, mates, result, [&](const ExactOptions& asked) { return assign(view, asked); });
  });
}

pairup_status pairup_check(const pairup_graph* graph, const pairup_exact_options* options, const void* mates,
                           pairup_verdict* verdict) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded_check(verdict, [&] {
    const GraphView view = view_of(graph);
    if (view.node_count() > 0) require_pointer(mates, "mates");
    const runtime::Buffer<Node> given = read_mates(view, mates);
    return check_with(options, verdict, view, std::span<const Node>(given.span()), std::nullopt);
  });
}

pairup_status pairup_validate(const pairup_graph* graph) {
  return pairup::c::guarded([&] { pairup::validate(pairup::c::view_of(graph)); });
}
