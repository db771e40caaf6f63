// The calls of <pairup/pairup.h> that give each node one mate.
#include <cstddef>
#include <limits>

#include "c/arguments.hpp"
#include "graph/csr.hpp"
#include "graph/goal.hpp"
#include "runtime/buffer.hpp"

namespace pairup::c {
namespace {

Engine engine_of(int engine) {
  if (engine == PAIRUP_MAILBOX) return Engine::mailbox;
  if (engine == PAIRUP_PROTOCOL) return Engine::protocol;
  if (engine == PAIRUP_SEQUENTIAL) return Engine::sequential;
  throw Error(fmt::format("engine is {}; give PAIRUP_MAILBOX, PAIRUP_PROTOCOL or PAIRUP_SEQUENTIAL", engine));
}

bool has_wide_mates(const GraphView& view) { return graph::is_wide(detail::Access::targets(view).element); }

runtime::Buffer<Node> read_mates(const GraphView& view, const void* mates) {
  runtime::Buffer<Node> narrow(view.node_count());
  if (!has_wide_mates(view)) {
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
  const auto chosen = read_options<pairup_exact_options>(options, PAIRUP_EXACT_OPTIONS_INIT);
  if (chosen.seed != 0) throw Error("a seed orders the greedy pairs, so it cannot go with an exact call");
  const graph::Goal goal(order_of(chosen.order), chosen.most_pairs != 0);
  const Optimum best = solve({.threads = chosen.threads, .order = goal.order, .most_pairs = goal.most_pairs});
  if (chosen.certificate != nullptr) write_certificate(best.certificate, chosen.certificate);
  write_answer(wide, best.matching, goal.most_pairs ? std::numeric_limits<double>::infinity() : best.matching.weight(),
               mates, result);
}

}  // namespace
}  // namespace pairup::c

pairup_status pairup_match(const pairup_graph* graph, const pairup_options* options, void* mates,
                           pairup_result* result) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded([&] {
    const GraphView view = view_of(graph);
    const auto chosen = read_options<pairup_options>(options, PAIRUP_OPTIONS_INIT, offsetof(pairup_options, seed));
    if (view.node_count() > 0) require_pointer(mates, "mates");
    const Matching matching = match(view, {.threads = chosen.threads,
                                           .engine = engine_of(chosen.engine),
                                           .order = order_of(chosen.order),
                                           .seed = chosen.seed});
    write_answer(has_wide_mates(view), matching, std::numeric_limits<double>::infinity(), mates, result);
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
    if (chosen.reserved != 0) throw Error(unknown_field);
    const Order order = order_of(chosen.order);
    const Matching start = Matching::from_mates(view, read_mates(view, mates).span(), order);
    const Improvement better = improve(view, start, {.threads = chosen.threads, .gap = chosen.gap, .order = order});
    write_answer(has_wide_mates(view), better.matching, better.upper_bound, mates, result);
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
    solve_exactly(options, has_wide_mates(view), mates, result,
                  [&](const ExactOptions& asked) { return match_exact(view, asked); });
  });
}

pairup_status pairup_assign(const pairup_matrix* matrix, const pairup_exact_options* options, int64_t* mates,
                            pairup_result* result) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded([&] {
    require_pointer(matrix, "matrix");
    const auto given = read_options<pairup_matrix>(matrix, PAIRUP_MATRIX_INIT);
    if (given.rows < 0 || given.columns < 0)
      throw Error(fmt::format("the matrix has {} rows and {} columns", given.rows, given.columns));
    const auto rows = static_cast<std::size_t>(given.rows), columns = static_cast<std::size_t>(given.columns);
    const MatrixView view =
        detail::Access::matrix({given.values, rows * columns, weight_type(given.type)}, rows, columns);
    if (rows + columns > 0) require_pointer(mates, "mates");
    solve_exactly(options, true, mates, result, [&](const ExactOptions& asked) { return assign(view, asked); });
  });
}

pairup_status pairup_check(const pairup_graph* graph, const pairup_exact_options* options, const void* mates,
                           pairup_verdict* verdict) {
  using namespace pairup;
  using namespace pairup::c;
  Verdict found;
  const pairup_status status = guarded([&] {
    const GraphView view = view_of(graph);
    const auto chosen = read_options<pairup_exact_options>(options, PAIRUP_EXACT_OPTIONS_INIT);
    if (view.node_count() > 0) require_pointer(mates, "mates");
    require_pointer(verdict, "verdict");
    if (verdict->size < sizeof *verdict) throw Error("the verdict's size is too small; start from PAIRUP_VERDICT_INIT");
    CheckOptions asked{.threads = chosen.threads,
                       .order = order_of(chosen.order),
                       .seed = chosen.seed,
                       .most_pairs = chosen.most_pairs != 0};
    if (chosen.certificate != nullptr) asked.certificate = read_certificate(chosen.certificate);
    found = check(view, read_mates(view, mates).span(), asked);
    *verdict = {verdict->size,   found.valid,   found.maximal, found.greedy,
                found.certified, found.optimal, found.weight,  found.upper_bound};
  });
  if (status != PAIRUP_OK) return status;
  return finish(status, !found.maximal ? found.fault : found.certificate_fault);
}

pairup_status pairup_validate(const pairup_graph* graph) {
  return pairup::c::guarded([&] { pairup::validate(pairup::c::view_of(graph)); });
}
