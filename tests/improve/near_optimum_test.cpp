#include "generate/generate.hpp"
#include "improve/checks.hpp"
#include "support/optimum.hpp"

namespace pairup::testing {
namespace {

TEST_CASE("every family comes within 1% of the optimum, and the ordinary ones get a bound within 2.5%") {
  for (const generate::Family& family : generate::families()) {
    const Graph graph = generate::make(family.name, 10);
    const double best = optimum(graph).weight;
    for (const Matching& start : {match(graph), no_pairs(graph)}) {
      CAPTURE(family.name, start.size());
      const Improvement found = improve(graph, start);
      require_sound(graph, start, found);
      CHECK(found.matching.weight() >= 0.99 * best);
      CHECK(found.upper_bound >= best);
      if (!family.hard) CHECK(found.upper_bound <= 1.025 * best);
    }
  }
}

TEST_CASE("a wider gap stops sooner, with a proof of that gap") {
  const Graph graph = generate::make("uniform", 10);
  double lighter = 0;
  for (const double gap : {0.2, 0.05, 0.005, 0.002}) {
    CAPTURE(gap);
    const Improvement found = improve(graph, match(graph), {.gap = gap});
    CHECK(found.outcome == Outcome::within_gap);
    CHECK(found.matching.weight() > lighter);
    lighter = found.matching.weight();
  }
}

}  // namespace
}  // namespace pairup::testing
