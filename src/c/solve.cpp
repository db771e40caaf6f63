// pairup_solve and pairup_check_pairs, and the stop that cancels them.
#include "solve/solve.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <pairup/stop.hpp>

#include "c/options.hpp"
#include "platform/paths.hpp"
#include "solve/points.hpp"
#include "solve/rules.hpp"

struct pairup_stop {
  pairup::StopSource source;
};

namespace pairup::c {
namespace {

using detail::Answer;
using detail::solve::AnyProblem;
using detail::solve::Problem;
using wording::Option;

graph::PointSets sets_of(const pairup_points* given) {
  const auto points = read_options<pairup_points>(given, PAIRUP_POINTS_INIT);
  require_pointer(points.first, "first");
  graph::PointSets sets{.first = view_of(points.first), .options = {.metric = static_cast<Metric>(points.metric)}};
  if (points.second != nullptr) sets.second = view_of(points.second);
  if (points.groups != nullptr) sets.options.groups = std::span(points.groups, sets.count());
  if (points.threshold != nullptr) sets.options.threshold = *points.threshold;
  return sets;
}

AnyProblem problem_of(const pairup_input* given) {
  require_pointer(given, "input");
  const auto input = read_options<pairup_input>(given, PAIRUP_INPUT_INIT, offsetof(pairup_input, points));
  const std::array<const void*, 4> choices{input.graph, input.matrix, input.bipartite, input.points};
  if (std::ranges::count(choices, nullptr) != 3)
    throw Error("the input must have just one of graph, matrix, bipartite and points");
  if (input.points != nullptr) return sets_of(input.points);
  if (input.bipartite != nullptr) return Problem(graph::SparseTable::of(view_of(input.bipartite)));
  if (input.graph != nullptr) return Problem(detail::solve::GraphProblem{view_of(input.graph)});
  return Problem(graph::Table{.matrix = view_of(input.matrix)});
}

Node nodes_in(const AnyProblem& problem) {
  return std::visit([](const auto& input) { return detail::solve::node_count_of(input); }, problem);
}

/// The fields as they are given. No rule has been applied to them yet.
Request fields_of(const pairup_request& given, Node nodes) {
  if (given.method < PAIRUP_GREEDY || given.method > PAIRUP_EXACT) {
    throw wording::error(Error::Kind::bad_option, "method is {}; give PAIRUP_GREEDY, {} or {}", given.method,
                         Option::improve, Option::exact);
  }
  Request request{.method = static_cast<Method>(given.method),
                  .order = order_of(given.order),
                  .most_pairs = given.most_pairs != 0,
                  .threads = given.threads,
                  .seed = given.seed};
  if (given.capacity != nullptr) request.capacity = capacities_of(given.capacity, nodes);
  if (given.at_least != nullptr) request.at_least = capacities_of(given.at_least, nodes);
  if (given.cost_limit != nullptr) request.cost_limit = *given.cost_limit;
  if (given.engine != PAIRUP_DEFAULT) request.engine = engine_of(given.engine);
  if (given.gap != static_cast<double>(PAIRUP_DEFAULT)) request.gap = given.gap;
  if (given.stop != nullptr) request.stop = given.stop->source.get_token();
  return request;
}

Request request_of(const pairup_request& given, const AnyProblem& problem) {
  Request request = fields_of(given, nodes_in(problem));
  if (std::holds_alternative<graph::PointSets>(problem))
    detail::solve::imply_lightest(request, given.method == PAIRUP_IMPROVE);
  detail::solve::choose_method(request, {.improve = given.method == PAIRUP_IMPROVE,
                                         .exact = given.method == PAIRUP_EXACT,
                                         .certificate = given.certificate != nullptr});
  return request;
}

int outcome_of(const Answer& found) {
  if (!found.improved) return PAIRUP_NO_OUTCOME;
  return found.improved->outcome == Outcome::within_gap ? PAIRUP_WITHIN_GAP : PAIRUP_STALLED;
}

/// Cannot fail, so that a call writes all its output or none.
void write_solution(const Answer& found, std::span<const Pair> pairs, pairup_solution& out) noexcept {
  std::int64_t* ends = out.pairs;
  for (const Pair& pair : pairs) ends = std::ranges::copy(pair, ends).out;
  if (out.weights != nullptr) std::copy_n(found.weights.data(), found.size(), out.weights);
  if (found.duals) std::ranges::copy(*found.duals, out.duals);
  out.pair_count = static_cast<std::int64_t>(found.size());
  out.weight = found.weight();
  out.upper_bound = found.upper_bound;
  out.outcome = outcome_of(found);
  out.has_duals = found.duals.has_value() ? 1 : 0;
  out.precision_lost = found.precision_lost ? 1 : 0;
}

}  // namespace
}  // namespace pairup::c

pairup_status pairup_solve(const pairup_input* input, const pairup_request* request, pairup_solution* solution) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded([&] {
    const AnyProblem problem = problem_of(input);
    const auto given = read_options<pairup_request>(request, PAIRUP_REQUEST_INIT);
    require_pointer(solution, "solution");
    const auto wanted = read_options<pairup_solution>(solution, PAIRUP_SOLUTION_INIT);
    const Request asked = request_of(given, problem);
    const detail::solve::Extras extras{.weights = wanted.weights != nullptr,
                                       .duals = wanted.duals != nullptr,
                                       .certificate = given.certificate != nullptr};
    const Answer found =
        std::visit([&](const auto& each) { return detail::solve::answer(each, asked, extras); }, problem);
    if (wanted.pairs != nullptr || wanted.weights != nullptr)
      require_space(found.size(), wanted.max_pairs, "max_pairs");
    const std::vector<Pair> pairs = wanted.pairs != nullptr ? found.pairs() : std::vector<Pair>();
    if (given.certificate != nullptr) write_certificate(*found.certificate, platform::path_named(given.certificate));
    write_solution(found, pairs, *solution);
  });
}

pairup_status pairup_check_pairs(const pairup_input* input, const pairup_request* request, const int64_t* pairs,
                                 int64_t pair_count, pairup_verdict* verdict) {
  using namespace pairup;
  using namespace pairup::c;
  return guarded_check(verdict, [&] {
    const AnyProblem problem = problem_of(input);
    const auto given = read_options<pairup_request>(request, PAIRUP_REQUEST_INIT);
    require_verdict(verdict);
    Request asked = fields_of(given, nodes_in(problem));
    const std::vector<Pair> listed = read_pairs<std::int64_t>(pairs, pair_count, nodes_in(problem));
    std::optional<Certificate> certificate;
    if (given.certificate != nullptr) {
      certificate = read_certificate(platform::path_named(given.certificate));
      detail::solve::take_goal_from(*certificate, asked);
    }
    const auto check_one = [&](const auto& each) {
      return detail::solve::check(each, std::span(listed), asked, certificate);
    };
    return std::visit(check_one, problem);
  });
}

pairup_stop* pairup_stop_new() {
  try {
    return new pairup_stop;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

void pairup_stop_trigger(pairup_stop* stop) {
  if (stop != nullptr) stop->source.request_stop();
}

void pairup_stop_free(pairup_stop* stop) { delete stop; }
