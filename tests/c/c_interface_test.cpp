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

// The path 0 - 1 - 2 - 3, where greedy takes the middle edge and the optimum the outer two, and a lone node.
template <class Index = std::int32_t, class Weight = std::int32_t>
struct Path {
  std::vector<Index> offsets{0, 1, 3, 5, 6, 6};
  std::vector<Index> targets{1, 0, 2, 1, 3, 2};
  std::vector<Weight> weights{3, 3, 4, 4, 3, 3};
  std::vector<Index> mates = std::vector<Index>(5, 77);
  pairup_graph graph{5,
                     offsets.data(),
                     targets.data(),
                     weights.data(),
                     PAIRUP_TYPE_OF(Index),
                     PAIRUP_TYPE_OF(Index),
                     PAIRUP_TYPE_OF(Weight)};

  [[nodiscard]] bool has_mates(const std::array<int, 5>& expected) const {
    return mates == std::vector<Index>(expected.begin(), expected.end());
  }
};

template <class Index, class Weight>
void check_types() {
  Path<Index, Weight> path;
  pairup_result result{};
  REQUIRE(pairup_validate(&path.graph) == PAIRUP_OK);
  REQUIRE(pairup_match(&path.graph, nullptr, path.mates.data(), &result) == PAIRUP_OK);
  CHECK(path.has_mates({-1, 2, 1, -1, -1}));
  CHECK((result.pairs == 1 && result.weight == 4 && std::isinf(result.upper_bound)));

  std::array<double, 5> prices{};
  REQUIRE(pairup_improve(&path.graph, nullptr, path.mates.data(), prices.data(), &result) == PAIRUP_OK);
  CHECK(path.has_mates({1, 0, 3, 2, -1}));
  CHECK((result.pairs == 2 && result.weight == 6 && result.upper_bound >= 6));
  CHECK((prices[0] + prices[1] >= 3 && prices[1] + prices[2] >= 4 && prices[2] + prices[3] >= 3));
}

void check_refused(Path<>& path, const pairup_options* options, const std::string& cause) {
  CHECK(pairup_match(&path.graph, options, path.mates.data(), nullptr) == PAIRUP_BAD_INPUT);
  CHECK_THAT(pairup_last_error(), Catch::Contains(cause));
  CHECK(path.has_mates({77, 77, 77, 77, 77}));
}

}  // namespace

TEST_CASE("C: every element type goes in, and the mates come out in the targets' type") {
  check_types<std::int32_t, std::int32_t>();
  check_types<std::uint32_t, float>();
  check_types<std::int64_t, std::int64_t>();
  check_types<std::uint64_t, double>();
  CHECK(PAIRUP_TYPE_OF(short) == 0);
}

TEST_CASE("C: no weights, no nodes, and the options") {
  Path path;
  pairup_options options = PAIRUP_OPTIONS_INIT;
  options.engine = GENERATE(as<int>{}, PAIRUP_MAILBOX, PAIRUP_PROTOCOL, PAIRUP_SEQUENTIAL);
  SECTION("lightest") { options.order = PAIRUP_LIGHTEST; }
  SECTION("no weights") { path.graph.weights = nullptr; }
  SECTION("magnitude") {
    options.order = PAIRUP_MAGNITUDE;
    path.weights = {-5, -5, 4, 4, -5, -5};
  }
  REQUIRE(pairup_match(&path.graph, &options, path.mates.data(), nullptr) == PAIRUP_OK);
  CHECK(path.has_mates({1, 0, 3, 2, -1}));

  const pairup_graph empty{0, path.offsets.data(), nullptr, nullptr, PAIRUP_INT32, PAIRUP_INT32, 0};
  CHECK(pairup_match(&empty, &options, nullptr, nullptr) == PAIRUP_OK);
}

TEST_CASE("C: a bad graph gets a status and its cause, and no output") {
  const auto refused = [](const std::string& cause, void (*spoil)(Path<>&)) {
    Path path;
    spoil(path);
    check_refused(path, nullptr, cause);
  };
  refused("node_count is -1", [](Path<>& path) { path.graph.node_count = -1; });
  refused("offsets is NULL", [](Path<>& path) { path.graph.offsets = nullptr; });
  refused("targets is NULL", [](Path<>& path) { path.graph.targets = nullptr; });
  refused("offset_type is 0", [](Path<>& path) { path.graph.offset_type = 0; });
  refused("target_type is 5", [](Path<>& path) { path.graph.target_type = PAIRUP_FLOAT; });
  refused("weight_type is 2", [](Path<>& path) { path.graph.weight_type = PAIRUP_UINT32; });
  refused("negative", [](Path<>& path) { path.offsets.back() = -1; });
  refused("subtract 1", [](Path<>& path) { path.offsets.front() = 1; });
  refused("neighbour 9", [](Path<>& path) { path.targets.front() = 9; });

  Path path;
  CHECK(pairup_match(nullptr, nullptr, path.mates.data(), nullptr) == PAIRUP_BAD_INPUT);
  CHECK(pairup_match(&path.graph, nullptr, nullptr, nullptr) == PAIRUP_BAD_INPUT);
  path.weights.front() = 2;
  CHECK(pairup_validate(&path.graph) == PAIRUP_BAD_INPUT);
}

TEST_CASE("C: bad options are refused") {
  const auto refused = [](const std::string& cause, const pairup_options& options) {
    Path path;
    check_refused(path, &options, cause);
  };
  refused("size is 0", {});
  refused("threads is -1", {sizeof(pairup_options), -1, 0, 0, 0});
  refused("engine is 3", {sizeof(pairup_options), 0, 3, 0, 0});
  refused("order is 3", {sizeof(pairup_options), 0, 0, 3, 0});
}

TEST_CASE("C: options from the first header, which had no seed, still pass") {
  pairup_options first = PAIRUP_OPTIONS_INIT;
  first.size = 16;
  first.seed = 99;  // as whatever follows the shorter struct
  const std::array<int, 5> offsets{0, 2, 4, 6, 8};
  const std::array<int, 8> targets{1, 3, 0, 2, 1, 3, 0, 2};
  const pairup_graph ring{4, offsets.data(), targets.data(), nullptr, PAIRUP_INT32, PAIRUP_INT32, 0};
  int seeded_apart = 0;
  for (; first.seed < 120; ++first.seed) {
    std::array<int, 4> mates{};
    REQUIRE(pairup_match(&ring, &first, mates.data(), nullptr) == PAIRUP_OK);
    CHECK(mates[0] == 1);
    pairup_options whole = first;
    whole.size = sizeof whole;
    REQUIRE(pairup_match(&ring, &whole, mates.data(), nullptr) == PAIRUP_OK);
    seeded_apart += mates[0] == 3 ? 1 : 0;
  }
  CHECK(seeded_apart > 0);
}

TEST_CASE("C: options from a later header pass only while their new fields are zero") {
  struct {
    pairup_options known = PAIRUP_OPTIONS_INIT;
    std::int64_t added = 1;
  } later;
  later.known.size = sizeof(later);
  Path path;
  check_refused(path, &later.known, "does not have");
  later.added = 0;
  CHECK(pairup_match(&path.graph, &later.known, path.mates.data(), nullptr) == PAIRUP_OK);
  CHECK(std::string(pairup_last_error()).empty());
}

TEST_CASE("C: improve refuses what is not a matching, even where 32 bits of it would be") {
  Path<std::int64_t> path;
  path.mates = {-1, 2, 1 + (std::int64_t{1} << 32), -1, -1};
  CHECK(pairup_improve(&path.graph, nullptr, path.mates.data(), nullptr, nullptr) == PAIRUP_BAD_INPUT);
  path.mates = {3, -1, -1, 0, -1};
  CHECK(pairup_improve(&path.graph, nullptr, path.mates.data(), nullptr, nullptr) == PAIRUP_BAD_INPUT);
  CHECK(path.has_mates({3, -1, -1, 0, -1}));
}

TEST_CASE("C: each thread has its own message") {
  REQUIRE(pairup_validate(nullptr) == PAIRUP_BAD_INPUT);
  const Path path;
  std::thread([&] { pairup_validate(&path.graph); }).join();
  CHECK(std::string(pairup_last_error()) == "graph is NULL");
}

TEST_CASE("the optimum and its proof go through C") {
  Path<std::int64_t, double> path;
  const pairup::testing::Scratch scratch;
  const std::string proof = scratch.path("proof").string();
  pairup_exact_options options = PAIRUP_EXACT_OPTIONS_INIT;
  options.certificate = proof.c_str();
  pairup_result result{};
  REQUIRE(pairup_match_exact(&path.graph, &options, path.mates.data(), &result) == PAIRUP_OK);
  CHECK(path.has_mates({1, 0, 3, 2, -1}));
  CHECK((result.pairs == 2 && result.weight == 6 && result.upper_bound == 6));

  pairup_verdict verdict = PAIRUP_VERDICT_INIT;
  REQUIRE(pairup_check(&path.graph, &options, path.mates.data(), &verdict) == PAIRUP_OK);
  CHECK((verdict.optimal == 1 && verdict.greedy == 0 && verdict.weight == 6));
  REQUIRE(pairup_match(&path.graph, nullptr, path.mates.data(), nullptr) == PAIRUP_OK);
  REQUIRE(pairup_check(&path.graph, &options, path.mates.data(), &verdict) == PAIRUP_OK);
  CHECK((verdict.optimal == 0 && verdict.greedy == 1));
  CHECK_THAT(pairup_last_error(), Catch::Contains("better pairs"));
  verdict.size = 0;
  CHECK(pairup_check(&path.graph, nullptr, path.mates.data(), &verdict) == PAIRUP_BAD_INPUT);
}

TEST_CASE("C: a matrix is assigned") {
  const std::array<float, 6> costs{4, 1, 3, 2, 0, 5};
  pairup_matrix matrix = PAIRUP_MATRIX_INIT;
  matrix = {matrix.size, PAIRUP_FLOAT, costs.data(), 2, 3};
  pairup_exact_options options = PAIRUP_EXACT_OPTIONS_INIT;
  options.order = PAIRUP_LIGHTEST;
  std::array<std::int64_t, 5> mates{};
  pairup_result result{};
  REQUIRE(pairup_assign(&matrix, &options, mates.data(), &result) == PAIRUP_OK);
  CHECK((result.pairs == 2 && result.weight == 3 && std::ranges::count(mates, -1) == 1));
  matrix.rows = -1;
  CHECK(pairup_assign(&matrix, nullptr, mates.data(), nullptr) == PAIRUP_BAD_INPUT);
}

TEST_CASE("C: a level comes in the types of METIS") {
  const std::vector xadj{0, 1, 3, 5, 6}, adjncy{1, 0, 2, 1, 3, 2}, adjwgt{3, 3, 4, 4, 3, 3}, vwgt{1, 2, 3, 4};
  const pairup_graph graph{4, xadj.data(), adjncy.data(), adjwgt.data(), PAIRUP_INT32, PAIRUP_INT32, PAIRUP_INT32};
  std::vector<int> offsets(5), targets(6), weights(6), node_weights(4), map(4);
  pairup_level level{sizeof level,   PAIRUP_INT32,        offsets.data(), targets.data(),
                     weights.data(), node_weights.data(), map.data(),     0};
  pairup_coarsen_options options = PAIRUP_COARSEN_OPTIONS_INIT;
  options.node_weights = vwgt.data();
  REQUIRE(pairup_coarsen(&graph, &options, &level) == PAIRUP_OK);
  CHECK((level.node_count == 3 && map == std::vector{0, 1, 1, 2} && node_weights == std::vector{1, 5, 4, 0}));
  CHECK((offsets == std::vector{0, 1, 3, 4, 0} && targets == std::vector{1, 0, 2, 1, 0, 0} && weights[3] == 3));
  REQUIRE(pairup_contract(&graph, std::array{0, 1, 0, 1}.data(), nullptr, &level) == PAIRUP_OK);
  CHECK((level.node_count == 2 && weights[0] == 10 && node_weights[1] == 2));
  CHECK(pairup_contract(&graph, nullptr, nullptr, &level) == PAIRUP_BAD_INPUT);
}

TEMPLATE_TEST_CASE("C: nodes get several partners, as pairs in the targets' type", "", std::int32_t, std::int64_t) {
  using Ends = std::vector<TestType>;
  const Path<TestType> path;
  const std::array each{1, 2, 1, 1, 0};
  pairup_capacities capacities = PAIRUP_CAPACITIES_INIT;
  capacities.each = each.data();
  Ends pairs(4, 77);
  pairup_result result{};
  pairup_verdict verdict = PAIRUP_VERDICT_INIT;

  CHECK(pairup_b_match(&path.graph, &capacities, nullptr, pairs.data(), 1, &result) == PAIRUP_BAD_INPUT);
  CHECK_THAT(pairup_last_error(), Catch::Contains("2 pairs, but room for 1"));
  CHECK(pairs == Ends(4, 77));
  REQUIRE(pairup_b_match(&path.graph, &capacities, nullptr, pairs.data(), 2, &result) == PAIRUP_OK);
  CHECK((pairs == Ends{0, 1, 1, 2} && result.pairs == 2 && result.weight == 7));
  REQUIRE(pairup_b_check(&path.graph, &capacities, nullptr, pairs.data(), 2, &verdict) == PAIRUP_OK);
  CHECK(verdict.greedy == 1);

  capacities = PAIRUP_CAPACITIES_INIT;
  REQUIRE(pairup_b_check(&path.graph, &capacities, nullptr, pairs.data(), 2, &verdict) == PAIRUP_OK);
  CHECK(verdict.valid == 0);
  CHECK_THAT(pairup_last_error(), Catch::Contains("the capacity 1"));
  REQUIRE(pairup_b_match_exact(&path.graph, &capacities, nullptr, pairs.data(), 2, &result) == PAIRUP_OK);
  CHECK((pairs == Ends{0, 1, 2, 3} && result.upper_bound == 6));
  capacities.all = -1;
  CHECK(pairup_b_match(&path.graph, &capacities, nullptr, pairs.data(), 2, &result) == PAIRUP_BAD_INPUT);
}
