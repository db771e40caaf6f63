// A program that uses oneTBB itself, and the settings that a job gives it.
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <pairup/pairup.h>

#include <catch2/catch.hpp>
#include <cfenv>
#include <cstdlib>
#include <fstream>
#include <pairup/pairup.hpp>
#include <thread>

#include "graph/access.hpp"
#include "platform/cores.hpp"
#include "runtime/tsan_bridge.hpp"
#include "support/random_graph.hpp"
#include "support/scratch.hpp"

namespace pairup::testing {
namespace {

TEST_CASE("the host can shut oneTBB down after a call, and call again") {
  if (runtime::has_thread_sanitizer()) {
    WARN("SKIPPED: under ThreadSanitizer the workers are kept");
    return;
  }
  const Graph graph = random_graph({.nodes = 60000});
  // One of these counts is not that of the caller's arena, so the call makes an arena of its own.
  for (const int threads : {2, 3}) {
    tbb::task_scheduler_handle handle(tbb::attach{});
    {
      const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 4);
      CHECK(match(graph, {.threads = threads}).stats().threads == threads);
    }
    CHECK(tbb::finalize(handle, std::nothrow));
  }
}

TEST_CASE("the host's own loops keep its floating-point mode") {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 2);
  const Graph graph = random_graph({.nodes = 60000});
  int threads = 0, rounding = 0;
  // oneTBB notes the mode when a thread first uses it, so the call must come first on its thread.
  std::thread([&] {
    std::fesetround(FE_UPWARD);
    threads = match(graph, {.threads = 2}).stats().threads;
    tbb::parallel_for(0, 1, [&](int) { rounding = std::fegetround(); });
  }).join();
  CHECK(threads == 2);
  CHECK(rounding == FE_UPWARD);
}

void set_threads_variable(const char* setting) {
#ifdef _WIN32
  _putenv_s("PAIRUP_THREADS", setting);
#else
  setenv("PAIRUP_THREADS", setting, 1);
#endif
}

TEST_CASE("PAIRUP_THREADS is what a count of 0 stands for") {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 4);
  const Graph graph = random_graph({.nodes = 60000});
  const std::vector<Node> ends(100000);
  const std::vector<double> weights(ends.size());
  const auto threads_with = [&](const char* setting, int asked) {
    set_threads_variable(setting);
    return match(graph, {.threads = asked}).stats().threads;
  };
  CHECK(threads_with("1", 0) == 1);
  CHECK(threads_with("3", 0) == 3);
  CHECK(threads_with("1", 2) == 2);
  CHECK(threads_with("0", 0) == threads_with("", 0));
  for (const char* bad : {"two", "-1", "2 ", "99999999999"}) {
    CHECK_THROWS_WITH(threads_with(bad, 0), Catch::Contains("PAIRUP_THREADS is"));
    // These take no options, so the error shows that they look at the setting.
    CHECK_THROWS_AS(validate(graph), Error);
    CHECK_THROWS_AS(verify(graph, match(graph, {.threads = 1}).mates()), Error);
    CHECK_THROWS_AS(Graph::from_edges(2, ends, ends, weights), Error);
  }
  set_threads_variable("");
}

TEST_CASE("no step of a call that is given one thread falls back on the default count") {
  const Graph graph = random_graph({.nodes = 60000});
  set_threads_variable("an error if it is read");
  const Matching start = match(graph, {.threads = 1});
  CHECK_NOTHROW(improve(graph, start, {.threads = 1}));
  CHECK_NOTHROW(match_exact(graph, {.threads = 1}));
  CHECK_NOTHROW(b_match(graph, 2, {.threads = 1}));
  CHECK_NOTHROW(coarsen(graph, {.threads = 1}));
  CHECK_NOTHROW(check(graph, start.mates(), {.threads = 1}));
  CHECK_NOTHROW(check_pairs(graph, solve(graph, {.threads = 1}).pairs(), {.threads = 1}));
  CHECK_NOTHROW(NamedGraph(graph, {.threads = 1}));

  const pairup_graph rows{.node_count = graph.node_count(),
                          .offsets = detail::Access::offsets(graph).data,
                          .targets = detail::Access::targets(graph).data,
                          .weights = detail::Access::weights(graph).data,
                          .offset_type = PAIRUP_UINT64,
                          .target_type = PAIRUP_UINT32,
                          .weight_type = PAIRUP_DOUBLE};
  std::vector<Node> mates(start.mates().begin(), start.mates().end());
  pairup_improve_options options = PAIRUP_IMPROVE_OPTIONS_INIT;
  options.threads = 1;
  CHECK(pairup_improve(&rows, &options, mates.data(), nullptr, nullptr) == PAIRUP_OK);
  set_threads_variable("");
}

TEST_CASE("the least CPU quota of the process's control groups counts, rounded up") {
  using Files = std::vector<std::pair<std::string, std::string>>;
  const auto quota_of = [](const std::string& groups, const Files& files) {
    const Scratch scratch;
    const std::filesystem::path root = scratch.path("root");
    const auto write = [](const std::filesystem::path& path, const std::string& text) {
      std::filesystem::create_directories(path.parent_path());
      std::ofstream(path) << text;
    };
    write(root / "proc/self/cgroup", groups);
    for (const auto& [name, text] : files) write(root / "sys/fs/cgroup" / name, text);
    return platform::cpu_quota(root).value_or(0);
  };
  CHECK(quota_of("0::/\n", {{"cpu.max", "150000 100000\n"}}) == 2);
  CHECK(quota_of("0::/\n", {{"cpu.max", "max 100000\n"}}) == 0);
  CHECK(quota_of("0::/job/step\n", {{"job/cpu.max", "400000 100000\n"}, {"job/step/cpu.max", "max 100000\n"}}) == 4);
  CHECK(quota_of("0::/job\n", {{"job/cpu.max", "1000 100000\n"}, {"other/cpu.max", "max 100000\n"}}) == 1);
  const std::string old_groups = "5:cpuset:/box\n4:cpu,cpuacct:/box\n";
  const Files::value_type period{"cpu,cpuacct/cpu.cfs_period_us", "100000\n"};
  CHECK(quota_of(old_groups, {{"cpu,cpuacct/cpu.cfs_quota_us", "300000\n"}, period}) == 3);
  CHECK(quota_of(old_groups, {{"cpu,cpuacct/cpu.cfs_quota_us", "-1\n"}, period}) == 0);
  CHECK(quota_of("", {}) == 0);
}

}  // namespace
}  // namespace pairup::testing
