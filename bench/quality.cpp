// pairup-bench-quality: the weight that improve() reaches at each gap, and its time, beside greedy, Suitor and LEMON.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <optional>
#include <pairup/io.hpp>
#include <pairup/pairup.hpp>
#include <string>

#include "generate/generate.hpp"
#include "harness/measure.hpp"
#include "harness/memory.hpp"
#include "support/optimum.hpp"

namespace pairup::bench {
namespace {

constexpr int repeats = 3;

constexpr const char* usage =
    R"(usage: pairup-bench-quality [--benchmark_filter=REGEX] [--benchmark_out=FILE] SCALE|FILE...
A scale runs the ordinary families. The cases are GRAPH/lemon, GRAPH/suitor/threads:N, GRAPH/greedy/threads:N and
GRAPH/improve/threads:N/gap:G, on one thread and on all. bench/quality.py turns the output file into a table and a plot.
)";

void time_lemon(benchmark::State& state, Workload& workload) {
  const testing::LemonOptimum best = testing::optimum(workload.graph());
  state.counters["best_ms"] = best.seconds * 1e3;
  state.counters["weight"] = best.weight;
}

void time_greedy(benchmark::State& state, Workload& workload, const std::string& contender, int threads) {
  state.counters["best_ms"] = measure(contender, workload, {.count = threads}, repeats).best_seconds() * 1e3;
  state.counters["weight"] = match(workload.graph()).weight();
}

void time_improve(benchmark::State& state, const Graph& graph, int threads, double gap) {
  const Matching start = match(graph);
  double best = HUGE_VAL;
  Improvement found;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    found = {};
    std::optional<PeakMemory> memory;
    if (repeat == 0) memory.emplace();
    const auto began = std::chrono::steady_clock::now();
    found = improve(graph, start, {.threads = threads, .gap = gap});
    best = std::min(best, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count());
    if (const auto bytes = memory ? memory->bytes() : std::nullopt)
      state.counters["bytes"] = static_cast<double>(*bytes);
  }
  const std::string fault = check(graph, found.matching.mates(), {.certificate = Certificate(found)}).certificate_fault;
  if (!fault.empty()) throw WrongAnswer(fault);
  state.counters["best_ms"] = best;
  state.counters["weight"] = Matching::from_mates(graph, found.matching.mates()).weight();
  state.counters["bound"] = found.upper_bound;
  state.counters["nodes"] = graph.node_count();
  state.counters["arcs"] = static_cast<double>(graph.arc_count());
}

/// Cases come graph by graph, so each graph is made once and only one is held.
class Cases {
 public:
  void add_argument(const std::string& argument) {
    if (argument.size() > 2 || argument.find_first_not_of("0123456789") != std::string::npos) {
      return add_graph(argument, [argument] { return read_graph(argument).graph; });
    }
    for (const generate::Family& family : generate::families()) {
      if (family.hard) continue;
      add_graph(fmt::format("{} {}", family.name, argument),
                [&family, argument] { return generate::make(family.name, std::stoi(argument)); });
    }
  }

 private:
  using State = benchmark::State;

  void add_graph(const std::string& name, const std::function<Graph()>& make) {
    const auto add = [&](const std::string& what, const std::function<void(State&, Workload&)>& body) {
      const auto run = [this, name, make, body](State& state) {
        if (held_name_ != name) held_.reset();
        Workload& workload = held_ ? *held_ : held_.emplace(make());
        held_name_ = name;
        while (state.KeepRunning()) {
          body(state, workload);
          state.SetIterationTime(state.counters["best_ms"] / 1e3);
        }
      };
      benchmark::RegisterBenchmark(fmt::format("{}/{}", name, what).c_str(), run)
          ->Iterations(1)
          ->UseManualTime()
          ->Unit(benchmark::kMillisecond);
    };
    add("lemon", time_lemon);
    const auto cpus = static_cast<int>(usable_cpus().size());
    for (int threads = 1; threads <= cpus; threads = std::max(threads + 1, cpus)) {
      add(fmt::format("suitor/threads:{}", threads),
          [threads](State& state, Workload& workload) { time_greedy(state, workload, "suitor", threads); });
      add(fmt::format("greedy/threads:{}", threads),
          [threads](State& state, Workload& workload) { time_greedy(state, workload, "mailbox", threads); });
      for (const double gap : {0.05, 0.02, 0.005, 0.001, 0.0}) {
        add(fmt::format("improve/threads:{}/gap:{}", threads, gap),
            [=](State& state, Workload& workload) { time_improve(state, workload.graph(), threads, gap); });
      }
    }
  }

  std::string held_name_;
  std::optional<Workload> held_;
};

}  // namespace
}  // namespace pairup::bench

int main(int count, char** arguments) try {
  benchmark::Initialize(&count, arguments, [] { std::fputs(pairup::bench::usage, stdout); });
  if (count < 2 || std::any_of(arguments + 1, arguments + count, [](const char* text) { return *text == '-'; })) {
    std::fputs(pairup::bench::usage, stderr);
    return 2;
  }
  pairup::bench::Cases cases;
  for (int index = 1; index < count; ++index) cases.add_argument(arguments[index]);
  return benchmark::RunSpecifiedBenchmarks() > 0 ? 0 : 2;
} catch (const std::exception& error) {
  fmt::print(stderr, "pairup-bench-quality: {}\n", error.what());
  if (dynamic_cast<const pairup::bench::WrongAnswer*>(&error) != nullptr) return 1;
  return dynamic_cast<const pairup::Error*>(&error) != nullptr ? 2 : 3;
}
