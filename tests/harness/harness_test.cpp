#include <algorithm>
#include <catch2/catch.hpp>
#include <pairup/pairup.hpp>
#include <vector>

#include "generate/generate.hpp"
#include "graph/access.hpp"
#include "harness/contenders.hpp"
#include "harness/memory.hpp"
#include "harness/retype.hpp"
#include "harness/threads.hpp"
#include "harness/workload.hpp"

namespace pairup::bench {
namespace {

TEST_CASE("a workload accepts the greedy matching and no other") {
  const Graph path = Graph::from_edges(4, std::vector{0, 1, 2}, std::vector{1, 2, 3}, std::vector{2, 3, 2});
  const std::vector<Node> greedy{unmatched, 2, 1, unmatched};
  const std::vector<Node> heavier{1, 0, 3, 2};
  Workload workload(path);
  CHECK_THROWS_AS(workload.check(heavier), WrongAnswer);
  CHECK_NOTHROW(workload.check(greedy));
  CHECK_THROWS_AS(workload.check(heavier), WrongAnswer);
}

TEST_CASE("Suitor gives the greedy matching in every weight type") {
  const std::string family = GENERATE("rmat", "stencil", "extremes");
  const Types types{GENERATE(from_range(weight_type_names())), GENERATE(32, 64)};
  CAPTURE(family, types.weights, types.index_bits);
  const Graph graph = retype(generate::make(family, 11), types);
  validate(graph);
  CHECK((detail::Access::targets(graph).element == detail::Element::uint64) == (types.index_bits == 64));

  const Matching expected = match(graph, {.engine = Engine::sequential});
  for (const int threads : {1, 2}) {
    const TimedCall call = prepare("suitor", graph, threads);
    CHECK(std::ranges::equal(call().mates.value(), expected.mates()));
  }
}

TEST_CASE("a pinned thread has one CPU, and gets the others back") {
  const std::vector<int> all = usable_cpus();
  std::vector<int> inside;
  with_threads({.count = 1, .pinned = true}, [&](int /*option*/) { inside = usable_cpus(); });
  CHECK(inside == std::vector{all.front()});
  CHECK(usable_cpus() == all);
}

TEST_CASE("the peak counts memory that is already freed") {
  constexpr std::size_t size = std::size_t{64} << 20;
  const PeakMemory memory;
  CHECK(std::vector<char>(size, 1).back() == 1);
  if (const auto bytes = memory.bytes()) {
    CHECK(*bytes > size / 10 * 9);
  } else {
    WARN("skipped: this system does not report a process's peak memory");
  }
}

}  // namespace
}  // namespace pairup::bench
