// The stress run: a short one, and that its checks and reports work.
#include "stress/stress.hpp"

#include <catch2/catch.hpp>
#include <mutex>
#include <set>
#include <sstream>
#include <thread>

#include "races/allocations.hpp"
#include "stress/case.hpp"
#include "support/random_graph.hpp"
#include "support/scratch.hpp"

namespace pairup::testing {
namespace {

using Catch::Contains;
using runtime::Observed;

/// The lanes in the order of their accesses.
std::string order_of_accesses(const stress::Disturbance& disturbance) {
  stress::Disturber disturber(3);
  disturber.plan(disturbance);
  runtime::Team team(3, disturber);
  std::string order(60, ' ');
  std::size_t next = 0;
  team.run([&](int lane) {
    for (int step = 0; step < 20; ++step) order[team.deal(next, 1)] = static_cast<char>('a' + lane);
  });
  return order;
}

TEST_CASE("A short seeded run passes", "[stress]") {
  std::ostringstream report, progress;
  const bool passed = stress::run({.seconds = 0, .cases = 2000, .patience = 20}, report, progress);
  INFO(report.str());
  REQUIRE(passed);
  CHECK_THAT(report.str(), Catch::StartsWith("2000 cases passed") && !Contains(" 0 "));
}

TEST_CASE("A large graph is not cut into so many turns that it passes for a hang", "[stress]") {
  const stress::Case drawn = stress::draw_case(10344769959924649864U, {});
  REQUIRE(drawn.input.graph.node_count() > 30'000);
  CHECK(drawn.input.graph.node_count() / std::get<stress::BMatchCall>(drawn.subject).tuning.block <= 2048);
}

TEST_CASE("The dense solvers' cases share their rows among the lanes, and fail if a solver gives up", "[stress]") {
  stress::Disturber disturber(2);
  disturber.plan({});
  runtime::Team team(2, disturber);
  std::vector<std::int64_t> entries{4, 1, 3, 2, 0, 5};
  const auto fault_with = [&](bool has_wide_integer) {
    const stress::AssignCall call{{.block_rows = 1}, {2, 3, entries, has_wide_integer}};
    return stress::Trial({}, Order::heaviest, call).run(team);
  };
  CHECK(fault_with(false) == "");
  CHECK(disturber.accesses() > 0);
  CHECK_THAT(fault_with(true), Contains("took an integer"));
  entries.back() = INT64_MAX;
  CHECK_THAT(fault_with(false), Contains("gave up"));
  CHECK(fault_with(true) == "");
}

TEST_CASE("As many threads as asked are under way at once, whatever the core count") {
  constexpr int lanes = 64;
  stress::Disturber disturber(lanes);
  disturber.plan({.in_turns = GENERATE(true, false)});
  runtime::Team team(lanes, disturber);
  std::vector<std::thread::id> threads(lanes);
  int arrived = 0;
  team.run([&](int lane) {
    threads[static_cast<std::size_t>(lane)] = std::this_thread::get_id();
    Observed::atomic(arrived).fetch_add(1, std::memory_order_relaxed);
    while (Observed::atomic(arrived).load(std::memory_order_relaxed) != lanes) Observed::wait(0);
  });
  CHECK(std::set(threads.begin(), threads.end()).size() == lanes);
}

TEST_CASE("In turns, the seed alone decides the schedule") {
  CHECK(order_of_accesses({.seed = 1}) == order_of_accesses({.seed = 1}));
  CHECK(order_of_accesses({.seed = 1}) != order_of_accesses({.seed = 2}));
}

TEST_CASE("With one lane under way at a time, none overlaps another") {
  std::string order = order_of_accesses({.odds = 2, .most_under_way = 1});
  order.erase(std::unique(order.begin(), order.end()), order.end());
  CHECK(order.size() == 3);
}

#ifndef _WIN32  // It needs our own operator new, which a program on Windows cannot impose on its DLLs.
TEST_CASE("A case that stalls is reported with its replay command and its graph") {
  const Scratch scratch;
  const stress::Plan plan{.seed = 7,
                          .seconds = 0,
                          .cases = 1000,
                          .threads = 2,
                          .engine = "protocol",
                          .patience = 0.1,
                          .folder = scratch.path()};
  std::ostringstream report, progress;
  {
    // Every case crawls, so a watchdog that a busy machine starves only catches a later one.
    const AllocationMishap stall(AllocationMishap::every_one, [] {
      if (runtime::Observer::current != nullptr) std::this_thread::sleep_for(std::chrono::milliseconds(10));
      return true;
    });
    REQUIRE_FALSE(stress::run(plan, report, progress));
  }
  const std::string text = report.str();
  REQUIRE_THAT(text, Contains("FAILED: it hangs") && Contains(" --cases 1 --threads 2 --engine protocol\n"));

  const std::string flag = "--seed ";
  const std::uint64_t seed = std::stoull(text.substr(text.find(flag) + flag.size()));
  const stress::Case replayed = stress::draw_case(seed, plan);
  CHECK_THAT(text, Contains(stress::describe(replayed)));
  const NamedGraph saved = read_graph(scratch.path("pairup-stress-" + std::to_string(seed) + ".mtx"));
  CHECK(std::ranges::equal(match(saved.graph).mates(), match(replayed.input.graph).mates()));
}
#endif

TEST_CASE("A stopped run still gives its counts") {
  StopSource source;
  source.request_stop();
  std::ostringstream report;
  CHECK(stress::run({.seconds = 0, .threads = 2, .stop = source.get_token()}, report, report));
  CHECK_THAT(report.str(), Catch::StartsWith("1 case"));
}

TEST_CASE("A bad plan is an error") {
  std::ostringstream report;
  CHECK_THROWS_AS(stress::run({.threads = -1}, report, report), Error);
  CHECK_THROWS_AS(stress::run({.seconds = -1}, report, report), Error);
  CHECK_THROWS_AS(stress::run({.patience = 0}, report, report), Error);
  CHECK_THROWS_WITH(stress::run({.engine = "sequential"}, report, report),
                    Contains("mailbox, protocol, improve, exact, coarsen, b-match, dense, transport or points"));
}

}  // namespace
}  // namespace pairup::testing
