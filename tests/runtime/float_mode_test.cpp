// No result depends on the caller's floating-point mode, and that is the same afterwards.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <catch2/catch.hpp>
#include <cfenv>
#include <pairup/pairup.hpp>
#include <random>

#include "runtime/float_mode.hpp"
#include "support/random_graph.hpp"
#include "support/scratch.hpp"

namespace pairup::testing {
namespace {

/// As -ffast-math leaves it.
void flush_to_zero() {
#if defined(__x86_64__)
  __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#elif defined(__aarch64__)
  asm volatile("msr fpcr, %0" : : "r"(std::uint64_t{1} << 24));
#endif
}

/// Tells the modes apart.
std::string probe() {
  const volatile double tiny = 1e-310, third = 1.0 / 3, one = 1;
  const std::array results{tiny * one, third + one, -third - one, one + tiny * 1e290};
  const runtime::DefaultFloatMode mode;
  return fmt::format("{}", fmt::join(results, " "));
}

template <class Weight>
Graph graph_with(Node nodes, const std::function<Weight(double)>& weigh) {
  std::vector<Node> sources, targets;
  std::vector<Weight> weights;
  std::mt19937_64 random(nodes);
  for (Node edge = 0; edge < 4 * nodes; ++edge) {
    sources.push_back(static_cast<Node>(random() % nodes));
    targets.push_back(static_cast<Node>(random() % nodes));
    weights.push_back(weigh(std::uniform_real_distribution<double>()(random)));
  }
  return Graph::from_edges(nodes, sources, targets, weights);
}

struct Results {
  std::vector<double> numbers;
  std::vector<Node> mates;
  std::string texts;

  void add(const Matching& matching) {
    numbers.push_back(matching.weight());
    mates.insert(mates.end(), matching.mates().begin(), matching.mates().end());
  }
  bool operator==(const Results&) const = default;
};

Results call_everything(const Graph& graph, const Scratch& scratch) {
  Results all;
  for (const Engine engine : {Engine::mailbox, Engine::protocol, Engine::sequential})
    all.add(match(graph, {.engine = engine}));
  const Improvement better = improve(graph, match(graph));
  all.add(better.matching);
  all.numbers.insert(all.numbers.end(), better.prices.begin(), better.prices.end());
  all.numbers.push_back(better.upper_bound);
  all.numbers.push_back(verify(graph, better.matching.mates()).weight);
  const Optimum best = match_exact(graph);
  all.add(best.matching);
  for (const Certificate& proof : {Certificate(better), best.certificate}) {
    write_certificate(proof, scratch.path("proof"));
    all.texts += scratch.read("proof");
    all.numbers.push_back(
        check(graph, best.matching.mates(), {.certificate = read_certificate(scratch.path("proof"))}).upper_bound);
  }
  std::vector<double> cells(49);
  for (std::size_t at = 0; at < cells.size(); ++at) cells[at] = graph.weight(at);
  all.add(assign(MatrixView(cells, 7, 7)).matching);
  write_graph(scratch.path("graph.mtx"), NamedGraph(graph));
  all.add(match(read_graph(scratch.path("graph.mtx")).graph));
  for (std::uint64_t arc = 0; arc < 50; ++arc) all.numbers.push_back(graph.weight(arc));
  return all;
}

TEST_CASE("every call gives the same in every floating-point mode") {
  const Node nodes = GENERATE(40, 5000);
  const std::array graphs{
      graph_with<float>(nodes, [](double x) { return std::exp(-static_cast<float>(80 + 25 * x)); }),
      graph_with<double>(nodes, [](double x) { return x * 1e-310; }),
      graph_with<double>(nodes, [](double x) { return x; }),
      graph_with<std::int64_t>(nodes, [](double x) { return static_cast<std::int64_t>(x * 1e17) | 1; })};
  const Scratch scratch;
  for (const Graph& graph : graphs) {
    const Results expected = call_everything(graph, scratch);
    for (const int rounding : {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD}) {
      const std::string usual = probe();
      if (rounding != FE_UPWARD) flush_to_zero();
      std::fesetround(rounding);
      const std::string before = probe();
      const Results found = call_everything(graph, scratch);
      const std::string after = probe();
      std::fesetenv(FE_DFL_ENV);
      CAPTURE(nodes, &graph - graphs.data(), rounding);
      CHECK((found == expected));
      CHECK(before != usual);
      CHECK(after == before);
    }
  }
}

}  // namespace
}  // namespace pairup::testing
