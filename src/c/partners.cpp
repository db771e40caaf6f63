// The calls of <pairup/pairup.h> that give each node several partners.
#include <vector>

#include "c/options.hpp"

namespace pairup::c {
namespace {

template <class Id>
void write_pairs(const BMatching& found, Id* ends, std::int64_t count, bool marks_the_end) {
  Id* const first = ends;
  for (const Pair& pair : found.pairs()) ends = std::ranges::copy(pair, ends).out;
  if (marks_the_end) std::fill(ends, first + 2 * count, static_cast<Id>(-1));
}

/// A caller who takes no result could not otherwise tell where the pairs end.
void write_answer(const GraphView& view, const BMatching& found, double bound, void* pairs, std::int64_t count,
                  pairup_result* result) {
  if (has_wide_ids(view)) {
    write_pairs(found, static_cast<std::int64_t*>(pairs), count, result == nullptr);
  } else {
    write_pairs(found, static_cast<Node*>(pairs), count, result == nullptr);
  }
  if (result != nullptr) *result = {static_cast<std::int64_t>(found.size()), found.weight(), bound};
}

}  // namespace
}  // namespace pairup::c

pairup_status pairup_b_match(const pairup_graph* graph, const pairup_capacities* capacities,
                             const pairup_options* options, void* pairs, int64_t count, pairup_result* result) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded([&] {
    const GraphView view = view_of(graph);
    require_pairs(pairs, count);
    const BMatching found = b_match(view, capacities_of(capacities, view.node_count()), options_of(options));
    require_space(found.size(), count, "count");
    write_answer(view, found, no_bound, pairs, count, result);
  });
}

pairup_status pairup_b_match_exact(const pairup_graph* graph, const pairup_capacities* capacities,
                                   const pairup_exact_options* options, void* pairs, int64_t count,
                                   pairup_result* result) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded([&] {
    const GraphView view = view_of(graph);
    require_pairs(pairs, count);
    const ExactCall call(options);
    const BMatching best = b_match_exact(view, capacities_of(capacities, view.node_count()), call.options());
    require_space(best.size(), count, "count");
    call.save(best.certificate());
    write_answer(view, best, call.bound(best.weight()), pairs, count, result);
  });
}

pairup_status pairup_b_check(const pairup_graph* graph, const pairup_capacities* capacities,
                             const pairup_exact_options* options, const void* pairs, int64_t count,
                             pairup_verdict* verdict) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded_check(verdict, [&] {
    const GraphView view = view_of(graph);
    const std::vector<Pair> given = has_wide_ids(view) ? read_pairs<std::int64_t>(pairs, count, view.node_count())
                                                       : read_pairs<Node>(pairs, count, view.node_count());
    return check_with(options, verdict, view, std::span(given), capacities_of(capacities, view.node_count()));
  });
}
