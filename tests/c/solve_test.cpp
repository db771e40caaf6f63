// pairup_solve, and errors as data.
#include <pairup/pairup.h>

#include <array>
#include <catch2/catch.hpp>
#include <cmath>
#include <cstdint>
#include <string>
#include <thread>
#include <vector>

#include "support/scratch.hpp"

namespace {

using Catch::Contains;
using Ends = std::vector<std::int64_t>;

/// A call on the path 0 - 1 - 2 - 3, where greedy takes the middle edge and the optimum the outer two.
struct Call {
  std::vector<std::int32_t> offsets{0, 1, 3, 5, 6}, targets{1, 0, 2, 1, 3, 2};
  std::vector<double> edge_weights{3, 3, 4, 4, 3, 3};
  pairup_graph graph{4, offsets.data(), targets.data(), edge_weights.data(), PAIRUP_INT32, PAIRUP_INT32, PAIRUP_DOUBLE};
  pairup_input input = PAIRUP_INPUT_INIT;
  pairup_request request = PAIRUP_REQUEST_INIT;
  pairup_solution solution = PAIRUP_SOLUTION_INIT;
  Ends pairs = Ends(6, 77);
  std::array<double, 3> weights{};
  std::array<double, 4> duals{};

  Call() {
    input.graph = &graph;
    solution.max_pairs = 3;
    solution.pairs = pairs.data();
    solution.weights = weights.data();
    solution.duals = duals.data();
  }

  pairup_status solve() { return pairup_solve(&input, &request, &solution); }
};

pairup_matrix four_points_on_a_line() {
  static constexpr std::array<double, 4> places{0, 2, 3, 5};
  pairup_matrix line = PAIRUP_MATRIX_INIT;
  line.values = places.data();
  line.rows = 4;
  line.columns = 1;
  return line;
}

TEST_CASE_METHOD(Call, "C: pairup_solve runs each method") {
  REQUIRE(pairup_solve(&input, nullptr, &solution) == PAIRUP_OK);
  CHECK((pairs == Ends{1, 2, 77, 77, 77, 77} && solution.pair_count == 1 && weights[0] == 4 && solution.weight == 4));
  CHECK((solution.outcome == PAIRUP_NO_OUTCOME && solution.has_duals == 0 && std::isinf(solution.upper_bound)));

  request.method = PAIRUP_EXACT;
  REQUIRE(solve() == PAIRUP_OK);
  CHECK((pairs == Ends{0, 1, 2, 3, 77, 77} && solution.upper_bound == 6 && solution.has_duals == 1));
  CHECK((duals[0] + duals[1] == 3 && duals[1] + duals[2] >= 4 && duals[2] + duals[3] == 3));

  pairup_capacities capacities = PAIRUP_CAPACITIES_INIT;
  capacities.all = 2;
  request.capacity = &capacities;
  REQUIRE(solve() == PAIRUP_OK);
  CHECK((pairs == Ends{0, 1, 1, 2, 2, 3} && weights == std::array{3.0, 4.0, 3.0}));
}

TEST_CASE_METHOD(Call, "C: sparse rows, minimums and a cost limit") {
  // Row 0 has both columns, and row 1 only the second.
  const std::vector<std::int32_t> starts{0, 2, 3}, columns{0, 1, 1};
  const std::vector<double> costs{5, 1, 9};
  pairup_bipartite sparse = PAIRUP_BIPARTITE_INIT;
  sparse.rows = sparse.columns = 2;
  sparse.offsets = starts.data();
  sparse.targets = columns.data();
  sparse.weights = costs.data();
  input.bipartite = &sparse;
  CHECK(solve() == PAIRUP_BAD_INPUT);
  input.graph = nullptr;

  const double limit = 6;
  request.order = PAIRUP_LIGHTEST;
  request.cost_limit = &limit;
  REQUIRE(solve() == PAIRUP_OK);
  CHECK((pairs == Ends{0, 3, 77, 77, 77, 77} && solution.weight == 1 && solution.precision_lost == 0));

  const pairup_capacities one_each = PAIRUP_CAPACITIES_INIT;
  request.at_least = &one_each;
  REQUIRE(solve() == PAIRUP_OK);
  CHECK((pairs == Ends{0, 2, 1, 3, 77, 77} && solution.weight == 14));
}

TEST_CASE_METHOD(Call, "C: pairup_check_pairs checks whatever pairup_solve proves") {
  const pairup::testing::Scratch scratch;
  const std::string proof = scratch.path("proof").string();
  request.method = PAIRUP_EXACT;
  request.certificate = proof.c_str();
  const pairup_capacities one_each = PAIRUP_CAPACITIES_INIT;
  const double limit = 6;
  const pairup_matrix first = four_points_on_a_line();
  pairup_points points = PAIRUP_POINTS_INIT;
  points.first = &first;

  SECTION("minimums") { request.at_least = &one_each; }
  SECTION("a cost limit") {
    request.order = PAIRUP_LIGHTEST;
    request.cost_limit = &limit;
  }
  SECTION("points") {
    input.graph = nullptr;
    input.points = &points;
  }
  REQUIRE(solve() == PAIRUP_OK);
  pairup_verdict verdict = PAIRUP_VERDICT_INIT;
  REQUIRE(pairup_check_pairs(&input, &request, pairs.data(), solution.pair_count, &verdict) == PAIRUP_OK);
  CHECK((verdict.optimal == 1 && verdict.weight == solution.weight));

  const std::array<std::int64_t, 2> middle{1, 2}, stray{1, 4};
  REQUIRE(pairup_check_pairs(&input, &request, middle.data(), 1, &verdict) == PAIRUP_OK);
  CHECK((verdict.valid == 1 && verdict.optimal == 0 && *pairup_last_error() != 0));
  CHECK(pairup_check_pairs(&input, &request, stray.data(), 1, &verdict) == PAIRUP_BAD_INPUT);
  CHECK(pairup_check_pairs(&input, &request, middle.data(), 1, nullptr) == PAIRUP_BAD_INPUT);
}

TEST_CASE_METHOD(Call, "C: improve tells why it stopped, and saves its proof") {
  const pairup::testing::Scratch scratch;
  const std::string proof = scratch.path("proof").string();
  request.method = PAIRUP_IMPROVE;
  request.certificate = proof.c_str();
  REQUIRE(solve() == PAIRUP_OK);
  CHECK((solution.outcome == PAIRUP_WITHIN_GAP && solution.weight == 6));
  pairup_exact_options checking = PAIRUP_EXACT_OPTIONS_INIT;
  checking.certificate = proof.c_str();
  pairup_verdict verdict = PAIRUP_VERDICT_INIT;
  const std::array<std::int32_t, 4> mates{1, 0, 3, 2};
  REQUIRE(pairup_check(&graph, &checking, mates.data(), &verdict) == PAIRUP_OK);
  CHECK((verdict.certified == 1 && verdict.upper_bound == solution.upper_bound));

  // Prices on nodes alone cannot prove that a triangle holds only one pair.
  const std::array<std::int32_t, 4> triangle_offsets{0, 2, 4, 6};
  const std::array<std::int32_t, 6> triangle_targets{1, 2, 0, 2, 0, 1};
  graph = {3, triangle_offsets.data(), triangle_targets.data(), nullptr, PAIRUP_INT32, PAIRUP_INT32, 0};
  REQUIRE(solve() == PAIRUP_OK);
  CHECK(solution.outcome == PAIRUP_STALLED);
}

TEST_CASE_METHOD(Call, "C: pairup_solve takes a matrix, and writes only the arrays that it is given") {
  const std::array<double, 4> cells{4, 1, 2, 9};
  pairup_matrix matrix = PAIRUP_MATRIX_INIT;
  matrix.values = cells.data();
  matrix.rows = matrix.columns = 2;
  input.matrix = &matrix;
  CHECK(solve() == PAIRUP_BAD_INPUT);
  input.graph = nullptr;
  request.method = PAIRUP_EXACT;
  request.order = PAIRUP_LIGHTEST;
  REQUIRE(solve() == PAIRUP_OK);
  CHECK((pairs == Ends{0, 3, 1, 2, 77, 77} && duals[0] + duals[3] == 1));

  solution = PAIRUP_SOLUTION_INIT;
  REQUIRE(solve() == PAIRUP_OK);
  CHECK((solution.pair_count == 2 && solution.weight == 3 && solution.has_duals == 0));
}

TEST_CASE_METHOD(Call, "C: pairup_solve takes points") {
  const pairup_matrix first = four_points_on_a_line();
  pairup_points points = PAIRUP_POINTS_INIT;
  points.first = &first;
  points.metric = PAIRUP_SQEUCLIDEAN;
  input.graph = nullptr;
  input.points = &points;
  request.method = PAIRUP_EXACT;
  REQUIRE(solve() == PAIRUP_OK);
  CHECK((pairs == Ends{0, 1, 2, 3, 77, 77} && solution.weight == 8 && solution.has_duals == 0));

  const std::array<std::int64_t, 4> groups{7, 8, 7, 8};
  points.groups = groups.data();
  REQUIRE(solve() == PAIRUP_OK);
  CHECK(solution.weight == 18);
  points.metric = 99;
  CHECK(solve() == PAIRUP_BAD_INPUT);
}

TEST_CASE_METHOD(Call, "C: an error has its kind, option and nodes, in the words of C") {
  request.method = PAIRUP_IMPROVE;
  request.order = PAIRUP_LIGHTEST;
  CHECK(solve() == PAIRUP_BAD_INPUT);
  CHECK_THAT(pairup_last_error(), Contains("PAIRUP_IMPROVE cannot go with PAIRUP_LIGHTEST"));
  CHECK((pairup_last_error_kind() == PAIRUP_ERROR_BAD_OPTION && pairup_last_error_node(0) == -1));
  CHECK(pairup_last_error_option() == std::string("method"));

  request = PAIRUP_REQUEST_INIT;
  request.certificate = "proof";
  CHECK(solve() == PAIRUP_BAD_INPUT);
  CHECK_THAT(pairup_last_error(), Contains("certificate requires PAIRUP_IMPROVE or PAIRUP_EXACT"));

  request = PAIRUP_REQUEST_INIT;
  solution.max_pairs = 0;
  CHECK(solve() == PAIRUP_BAD_INPUT);
  edge_weights[2] = edge_weights[3] = NAN;
  CHECK(solve() == PAIRUP_BAD_INPUT);
  CHECK(pairup_last_error_kind() == PAIRUP_ERROR_NOT_FINITE);
  CHECK((pairup_last_error_node(0) == 1 && pairup_last_error_node(1) == 2 && pairup_last_error_node(2) == -1));
  CHECK(pairs == Ends(6, 77));

  edge_weights[2] = edge_weights[3] = 4;
  solution.max_pairs = 1;
  CHECK(solve() == PAIRUP_OK);
  CHECK((pairup_last_error_kind() == PAIRUP_ERROR_NONE && pairup_last_error_node(0) == -1));
}

TEST_CASE_METHOD(Call, "C: another thread can cancel a call") {
  pairup_stop* const stop = pairup_stop_new();
  request.stop = stop;
  REQUIRE(solve() == PAIRUP_OK);
  std::thread other([stop] { pairup_stop_trigger(stop); });
  pairup_status status = PAIRUP_OK;
  while (status == PAIRUP_OK) {
    pairs[0] = 77;
    status = solve();
  }
  other.join();
  CHECK((status == PAIRUP_CANCELLED && pairs[0] == 77));
  pairup_stop_free(stop);
}

TEST_CASE_METHOD(Call, "C: with no result, the calls with capacities mark where the pairs end") {
  const pairup_capacities capacities = PAIRUP_CAPACITIES_INIT;
  std::vector<std::int32_t> ends(6, 77);
  REQUIRE(pairup_b_match(&graph, &capacities, nullptr, ends.data(), 2, nullptr) == PAIRUP_OK);
  CHECK(ends == std::vector<std::int32_t>{1, 2, -1, -1, 77, 77});
  REQUIRE(pairup_b_match_exact(&graph, &capacities, nullptr, ends.data(), 3, nullptr) == PAIRUP_OK);
  CHECK(ends == std::vector<std::int32_t>{0, 1, 2, 3, -1, -1});
}

}  // namespace
