// The dense solvers, against those for the same graph.
#include "assign/assign.hpp"

#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>
#include <random>

#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

using assignment::infinity;
using assignment::Table;
using Catch::Contains;

enum class Kind { uniform, ties, outer, clouds, biased, gaps, forbidding, extreme, count };

template <class Weight>
std::vector<Weight> draw(Kind kind, std::size_t rows, std::size_t columns, Order order, std::mt19937_64& random) {
  constexpr bool whole = std::is_integral_v<Weight>;
  std::uniform_real_distribution<double> unit;
  std::vector<double> of_row(rows), of_column(columns);
  for (auto* side : {&of_row, &of_column}) std::ranges::generate(*side, [&] { return unit(random); });
  const double bad = order == Order::lightest ? 1 : -1, scale = whole ? 1e6 : 1;
  const auto entry = [&](double x, double y) -> double {
    const double any = unit(random);
    if (kind == Kind::ties) return std::floor(4 * any) - 1;
    if (kind == Kind::outer) return x * y * scale;
    if (kind == Kind::clouds) return std::hypot(x - y, 0.1) * scale;
    if (kind == Kind::biased) return (50 * y + any - 10) * scale;
    if (kind == Kind::gaps && random() % 4 != 0) return whole ? 0 : bad * infinity;
    if (kind == Kind::forbidding && random() % 2 != 0) return bad * (whole ? 2e9 : 1e30);
    if (kind == Kind::extreme) return (any - 0.5) * static_cast<double>(std::numeric_limits<Weight>::max());
    return any * scale;
  };
  std::vector<Weight> values;
  for (const double x : of_row) {
    for (const double y : of_column) values.push_back(static_cast<Weight>(entry(x, y)));
  }
  return values;
}

TEMPLATE_TEST_CASE("a table has the optimum and the greedy pairs of its graph", "", double, float, std::int32_t,
                   std::int64_t) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    std::mt19937_64 random(seed);
    const auto kind = static_cast<Kind>(random() % static_cast<unsigned>(Kind::count));
    const std::size_t most = seed % 20 == 0 ? 150 : seed % 3 == 0 ? 50 : 7;
    const std::size_t rows = random() % most, columns = random() % 2 == 0 ? rows : random() % most;
    const graph::Goal goal(all_orders[random() % 3], random() % 2 == 0);
    const std::vector values = draw<TestType>(kind, rows, columns, goal.order, random);
    Table table{MatrixView(values, rows, columns), goal, random() % 2 == 0, random() % 4 == 0};
    if (random() % 8 == 0) table.threshold = 0.5;
    const assignment::Tuning tuning{.least_listed_columns = random() % 2 * 1000,
                                    .patience = random() % 2 == 0 ? 0.0 : 4.0};
    CAPTURE(seed, kind, rows, columns, goal.order, goal.most_pairs);

    runtime::Team team(1);
    const Graph graph = copy_to_graph(table, team);
    const Optimum found = solve(table, {}, team, tuning);
    const Verdict verdict =
        check(graph, found.matching.mates(),
              {.order = goal.order, .most_pairs = goal.most_pairs, .certificate = found.certificate});
    INFO(verdict.certificate_fault);
    REQUIRE(verdict.optimal);
    REQUIRE(found.matching.weight() == verdict.weight);

    table.goal = graph::Goal(goal.order);
    const std::uint64_t tie_seed = seed % 2 * seed;
    const Matching greedy = match_greedily(table, tie_seed, team);
    const Matching expected = match(graph, {.engine = Engine::sequential, .order = goal.order, .seed = tie_seed});
    REQUIRE(std::ranges::equal(greedy.mates(), expected.mates()));
    REQUIRE(greedy.weight() == expected.weight());
  }
}

TEST_CASE("usual tables are solved where they lie, with the same pairs on any threads") {
  const Kind kind =
      GENERATE(Kind::uniform, Kind::ties, Kind::outer, Kind::clouds, Kind::biased, Kind::gaps, Kind::forbidding);
  const std::size_t rows = GENERATE(40, 400, 500), columns = rows == 40 ? 40 : 400;
  std::mt19937_64 random(rows);
  const std::vector values = draw<double>(kind, rows, columns, Order::lightest, random);
  const Table table{MatrixView(values, rows, columns), graph::Goal(Order::lightest)};
  CAPTURE(kind, rows);
  runtime::Team one(1), two(2);
  const Matching alone = solve(table, {}, one, {.never_copies = true}).matching;
  CHECK(alone.size() == columns);
  CHECK(std::ranges::equal(alone.mates(), solve(table, {}, two, {.never_copies = true}).matching.mates()));
}

TEST_CASE("assign numbers the rows and then the columns") {
  const std::vector<double> costs{4, infinity, 3, 2, 0, 5};
  const Optimum best = assign(MatrixView(costs, 2, 3), {.order = Order::lightest});
  CHECK(std::ranges::equal(best.matching.mates(), std::vector<Node>{4, 3, unmatched, 1, 0}));
  CHECK(best.matching.weight() == 3);
  CHECK(assign(MatrixView(costs.data() + 2, 2, 2)).matching.weight() == 8);
  CHECK(assign(MatrixView(costs.data(), 0, 3)).matching.mates().size() == 3);
}

TEST_CASE("a bad matrix is named, and a call can be stopped") {
  std::vector<double> values{1, 2, 3, 4, 5, NAN};
  CHECK_THROWS_WITH(MatrixView(values, 2, 2), Contains("6 values for 2 rows and 2 columns"));
  CHECK_THROWS_WITH(assign(MatrixView(values, 2, 3)), Contains("row 1 and column 2 is NaN"));
  values.back() = infinity;
  CHECK_THROWS_WITH(assign(MatrixView(values, 3, 2)), Contains("row 2 and column 1 is infinity"));
  values.back() = -infinity;
  CHECK_THROWS_WITH(assign(MatrixView(values, 3, 2), {.order = Order::lightest}), Contains("is minus infinity"));
  std::stop_source source;
  source.request_stop();
  CHECK_THROWS_AS(assign(MatrixView(values, 3, 2), {.stop = source.get_token()}), Cancelled);
}

}  // namespace
}  // namespace pairup::testing
