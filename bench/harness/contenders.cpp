#include "harness/contenders.hpp"

#include <memory>
#include <pairup/error.hpp>

#include "engines/engines.hpp"
#include "engines/mailbox/rows.hpp"
#include "harness/baselines.hpp"

namespace pairup::bench {
namespace {

TimedCall engine_call(Engine engine, const GraphView& graph, int threads) {
  return [=, matching = Matching()]() mutable {
    matching = {};  // or two results would count towards the peak
    matching = match(graph, {.threads = threads, .engine = engine});
    return Answer{matching.mates(), matching.stats()};
  };
}

/// What match() does, but with the kernels chosen.
TimedCall mailbox_call(const GraphView& graph, int threads, const std::string& instruction_set) {
  return [=, matching = Matching()]() mutable {
    matching = {};
    runtime::Team team(runtime::threads_for(graph.arc_count(), threads));
    matching = engines::match_mailbox(graph, Order::heaviest, team, {.instruction_set = instruction_set});
    return Answer{matching.mates(), matching.stats()};
  };
}

TimedCall suitor_call(const GraphView& graph, int threads) {
  return [suitor = prepare_suitor(graph), team = std::make_shared<runtime::Team>(threads)] {
    return Answer{suitor(*team), {.threads = team->size()}};
  };
}

TimedCall floor_call(const GraphView& graph, int threads) {
  return [graph, team = std::make_shared<runtime::Team>(threads)] {
    [[maybe_unused]] const volatile std::uint64_t sum = read_once(graph, *team);
    return Answer{std::nullopt, {.threads = team->size()}};
  };
}

}  // namespace

const std::vector<std::string>& contender_names() {
  static const std::vector<std::string> names{"floor", "suitor", "mailbox", "protocol", "sequential"};
  return names;
}

std::vector<std::string> instruction_sets() {
  const std::vector names = engines::mailbox::instruction_sets();
  return {names.begin(), names.end()};
}

TimedCall prepare(const std::string& contender, const GraphView& graph, int threads,
                  const std::string& instruction_set) {
  const bool usual_kernels = instruction_set.empty() || instruction_set == instruction_sets().front();
  if (contender == "mailbox" && !usual_kernels) return mailbox_call(graph, threads, instruction_set);
  if (contender == "floor") return floor_call(graph, threads);
  if (contender == "suitor") return suitor_call(graph, threads);
  if (contender == "mailbox") return engine_call(Engine::mailbox, graph, threads);
  if (contender == "protocol") return engine_call(Engine::protocol, graph, threads);
  if (contender == "sequential") return engine_call(Engine::sequential, graph, threads);
  throw Error("there is no engine '" + contender + "'");
}

}  // namespace pairup::bench
