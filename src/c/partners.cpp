// The calls of <pairup/pairup.h> that give each node several partners.
#include <vector>

#include "c/options.hpp"

namespace pairup::c {
namespace {

Capacities capacities_of(const pairup_capacities* given, const GraphView& view) {
  require_pointer(given, "capacities");
  const auto chosen = read_options<pairup_capacities>(given, PAIRUP_CAPACITIES_INIT);
  if (chosen.each == nullptr) return chosen.all;
  return integers_of(chosen.each, chosen.type, view.node_count(), "the capacities' type");
}

void require_pairs(const void* pairs, std::int64_t count) {
  if (count < 0) throw Error(fmt::format("count is {}; it must not be negative", count));
  if (count > 0) require_pointer(pairs, "pairs");
}

void require_room(const BMatching& found, std::int64_t count) {
  if (std::cmp_greater(found.size(), count))
    throw Error(fmt::format("there are {} pairs, but room for {}", found.size(), count));
}

void write_answer(const GraphView& view, const BMatching& found, double bound, void* pairs, pairup_result* result) {
  const auto write = [&](auto* next) {
    for (const Pair& pair : found.pairs()) next = std::ranges::copy(pair, next).out;
  };
  has_wide_ids(view) ? write(static_cast<std::int64_t*>(pairs)) : write(static_cast<Node*>(pairs));
  *result = {static_cast<std::int64_t>(found.size()), found.weight(), bound};
}

std::vector<Pair> read_pairs(const GraphView& view, const void* ends, std::size_t count) {
  std::vector<Pair> pairs(count);
  for (std::size_t at = 0; at < 2 * count; ++at) {
    const std::int64_t end =
        has_wide_ids(view) ? static_cast<const std::int64_t*>(ends)[at] : static_cast<const Node*>(ends)[at];
    if (end < 0 || end >= view.node_count())
      throw Error(fmt::format("pair {} has the end {}, which is no node", at / 2, end));
    pairs[at / 2][at % 2] = static_cast<Node>(end);
  }
  return pairs;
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
    require_pointer(result, "result");
    const BMatching found = b_match(view, capacities_of(capacities, view), options_of(options));
    require_room(found, count);
    write_answer(view, found, no_bound, pairs, result);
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
    require_pointer(result, "result");
    const ExactCall call(options);
    const BMatching best = b_match_exact(view, capacities_of(capacities, view), call.options());
    require_room(best, count);
    call.save(best.certificate());
    write_answer(view, best, call.bound(best.weight()), pairs, result);
  });
}

pairup_status pairup_b_check(const pairup_graph* graph, const pairup_capacities* capacities,
                             const pairup_exact_options* options, const void* pairs, int64_t count,
                             pairup_verdict* verdict) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded_check(verdict, [&] {
    const GraphView view = view_of(graph);
    require_pairs(pairs, count);
    return b_check(view, capacities_of(capacities, view), read_pairs(view, pairs, static_cast<std::size_t>(count)),
                   check_options_of(options, verdict));
  });
}
