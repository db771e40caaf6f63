// A program whose OpenMP has pinned its main thread to one core. The test is run with OMP_PROC_BIND=true.
#include <omp.h>
#include <unistd.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>
#include <thread>

#include "platform/cores.hpp"
#include "runtime/team.hpp"
#include "runtime/thread_count.hpp"
#include "support/random_graph.hpp"

namespace pairup::testing {
namespace {

TEST_CASE("a host that pins its threads gets the cores that its job was given, and no more") {
  int cores = 0;
#pragma omp parallel num_threads(1)
  cores = omp_get_num_procs();
  REQUIRE(platform::cores_of_this_thread() == 1);
  const Graph graph = random_graph({.nodes = 60000});
  CHECK(match(graph).stats().threads == runtime::within_cpu_quota(cores));
  CHECK(match(graph, {.threads = cores + 1}).stats().threads == cores);
  CHECK(platform::cores_of_this_thread() == 1);
  if (cores == 1) return;

  // These threads are the call's own, so one lane may wait for the other.
  runtime::Team team(2);
  REQUIRE(team.size() == 2);
  std::atomic<int> started = 0, cores_of_both = 0;
  team.run([&](int) {
    for (++started; started < 2;) std::this_thread::yield();
    cores_of_both += platform::cores_of_this_thread();
  });
  CHECK(cores_of_both == 1 + cores);
}

TEST_CASE("places on cores that do not exist give no more threads", "[.absent]") {
  CHECK(match(random_graph({.nodes = 60000})).stats().threads <= sysconf(_SC_NPROCESSORS_CONF));
}

}  // namespace
}  // namespace pairup::testing
