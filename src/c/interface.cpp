// <pairup/pairup.h>: checks what C cannot, calls the C++ interface, and turns exceptions into statuses.
#include <fmt/format.h>
#include <pairup/pairup.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <limits>
#include <new>
#include <pairup/error.hpp>
#include <pairup/exact.hpp>
#include <pairup/improve.hpp>
#include <pairup/match.hpp>
#include <string_view>

#include "graph/csr.hpp"
#include "graph/goal.hpp"
#include "runtime/buffer.hpp"

namespace pairup {
namespace {

using detail::Element;

static_assert(PAIRUP_INT32 == static_cast<int>(Element::int32) && PAIRUP_UINT32 == static_cast<int>(Element::uint32) &&
              PAIRUP_INT64 == static_cast<int>(Element::int64) && PAIRUP_UINT64 == static_cast<int>(Element::uint64) &&
              PAIRUP_FLOAT == static_cast<int>(Element::float32) &&
              PAIRUP_DOUBLE == static_cast<int>(Element::float64));

// Of a fixed size, so that running out of memory can be reported.
thread_local std::array<char, 512> last_error{};

pairup_status finish(pairup_status status, std::string_view message) noexcept {
  last_error[message.copy(last_error.data(), last_error.size() - 1)] = '\0';
  return status;
}

template <class Call>
pairup_status guarded(Call call) noexcept {
  try {
    call();
    return finish(PAIRUP_OK, "");
  } catch (const Error& error) {
    return finish(PAIRUP_BAD_INPUT, error.what());
  } catch (const std::bad_alloc&) {
    return finish(PAIRUP_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return finish(PAIRUP_FAILED, error.what());
  } catch (...) {
    return finish(PAIRUP_FAILED, "unknown failure");
  }
}

void require_pointer(const void* pointer, std::string_view name) {
  if (pointer == nullptr) throw Error(fmt::format("{} is NULL", name));
}

Element index_type(int type, std::string_view name) {
  if (type >= PAIRUP_INT32 && type <= PAIRUP_UINT64) return static_cast<Element>(type);
  throw Error(fmt::format("{} is {}; give PAIRUP_INT32, PAIRUP_UINT32, PAIRUP_INT64 or PAIRUP_UINT64", name, type));
}

Element weight_type(int type) {
  if (type == PAIRUP_INT32 || type == PAIRUP_INT64 || type == PAIRUP_FLOAT || type == PAIRUP_DOUBLE) {
    return static_cast<Element>(type);
  }
  throw Error(fmt::format("weight_type is {}; give PAIRUP_INT32, PAIRUP_INT64, PAIRUP_FLOAT or PAIRUP_DOUBLE", type));
}

GraphView view_of(const pairup_graph* given) {
  require_pointer(given, "graph");
  if (given->node_count < 0 || given->node_count >= unmatched) {
    throw Error(fmt::format("node_count is {}; it must be from 0 to {}", given->node_count, unmatched - 1));
  }
  require_pointer(given->offsets, "offsets");
  const auto nodes = static_cast<std::size_t>(given->node_count);
  const detail::Array offsets{given->offsets, nodes + 1, index_type(given->offset_type, "offset_type")};
  const std::uint64_t arcs = graph::Offsets(offsets)[nodes];
  if (arcs > (offsets.element == Element::int32 ? INT32_MAX : INT64_MAX)) throw Error("the last offset is negative");
  if (arcs > 0) require_pointer(given->targets, "targets");
  return detail::Access::view(offsets, {given->targets, arcs, index_type(given->target_type, "target_type")},
                              given->weights == nullptr
                                  ? detail::Array{}
                                  : detail::Array{given->weights, arcs, weight_type(given->weight_type)});
}

constexpr const char* unknown_field = "the options set a field that this version of pairup does not have";

// A struct from an earlier header is shorter, down to `first_size`. One from a later header is longer, which is fine as
// long as it asks for nothing that we do not know.
template <class Struct>
Struct read_options(const Struct* given, Struct defaults, std::size_t first_size = sizeof(Struct)) {
  if (given == nullptr) return defaults;
  constexpr std::size_t longest = 1024;
  const auto* const first = static_cast<const char*>(static_cast<const void*>(given));
  std::uint32_t size = 0;
  std::memcpy(&size, first, sizeof size);  // an earlier struct may be less strictly aligned
  if (size < first_size || size > longest)
    throw Error(fmt::format("the options' size is {}; start from their _INIT macro", size));
  if (std::string_view(first, size).find_first_not_of('\0', sizeof(Struct)) != std::string_view::npos)
    throw Error(unknown_field);
  std::memcpy(&defaults, first, std::min<std::size_t>(size, sizeof(Struct)));
  return defaults;
}

Order order_of(int order) {
  if (order == PAIRUP_HEAVIEST) return Order::heaviest;
  if (order == PAIRUP_MAGNITUDE) return Order::magnitude;
  if (order == PAIRUP_LIGHTEST) return Order::lightest;
  throw Error(fmt::format("order is {}; give PAIRUP_HEAVIEST, PAIRUP_MAGNITUDE or PAIRUP_LIGHTEST", order));
}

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
}  // namespace pairup

pairup_status pairup_match(const pairup_graph* graph, const pairup_options* options, void* mates,
                           pairup_result* result) {
  using namespace pairup;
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
  return pairup::guarded([&] { pairup::validate(pairup::view_of(graph)); });
}

const char* pairup_last_error() { return pairup::last_error.data(); }
