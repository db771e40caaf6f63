// Calls in a forked child, and where the system refuses threads.
#include <dlfcn.h>
#include <oneapi/tbb/global_control.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>

#include "support/random_graph.hpp"

#if defined(__has_feature)
#if __has_feature(thread_sanitizer) || __has_feature(address_sanitizer)
#define PAIRUP_SANITIZED
#endif
#endif

// A sanitizer has a pthread_create of its own, and ThreadSanitizer allows no threads after a fork.
#if !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__) && !defined(PAIRUP_SANITIZED)

namespace {
std::atomic<int> threads_left{INT32_MAX};
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*start)(void*),
                              void* argument) noexcept {
  static const auto real = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
  return threads_left-- > 0 ? real(thread, attributes, start, argument) : EAGAIN;
}

namespace pairup::testing {
namespace {

TEST_CASE("a child that is forked right after a parallel call gets the same pairs, on as many threads") {
#ifdef PAIRUP_EMULATED
  WARN("SKIPPED: qemu-user itself aborts when the child of a threaded process starts a thread");
  return;
#endif
  const Graph graph = random_graph({.nodes = 60000});
  for (int round = 0; round < 200; ++round) {
    const Options options{.threads = round % 2 * 2};
    const Matching expected = match(graph, options);
    const pid_t child = fork();
    if (child == 0) {
      alarm(60);
      const Matching found = match(graph, options);
      _exit(std::ranges::equal(found.mates(), expected.mates()) && found.stats().threads == expected.stats().threads
                ? 0
                : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    REQUIRE(status == 0);
  }
}

TEST_CASE("a call goes on with the threads that the system allows") {
  // More than any earlier call has had, or oneTBB would have no need to start them.
  const int wanted = static_cast<int>(std::thread::hardware_concurrency()) + 8;
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(wanted));
  const Graph graph = random_graph({.nodes = 60000});
  const Matching expected = match(graph, {.threads = 1});
  for (const int allowed : {0, 3}) {
    threads_left = allowed;
    const Matching found = match(graph, {.threads = wanted});
    threads_left = INT32_MAX;
    CHECK(std::ranges::equal(found.mates(), expected.mates()));
    CHECK(found.stats().threads <= allowed + 1);
  }
  // The graph is large enough for the limits to have mattered.
  CHECK(match(graph, {.threads = wanted}).stats().threads > 4);
}

}  // namespace
}  // namespace pairup::testing

#endif
