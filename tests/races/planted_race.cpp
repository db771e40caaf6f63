// The protocol's real handlers on oneTBB, with a plain counter that each of them raises. ThreadSanitizer must report
// that: if it does not, its silence elsewhere means nothing. Given any argument, the program leaves the counter alone.
#include <oneapi/tbb/global_control.h>

#include <atomic>
#include <thread>

#include "engines/protocol/lane.hpp"
#include "support/random_graph.hpp"

using namespace pairup;
using namespace pairup::engines::protocol;

namespace {

bool planted = true;
volatile long handler_steps = 0;

struct Planted : runtime::Unobserved {
  template <class Word>
  static std::atomic_ref<Word> atomic(Word& word) {
    if (planted) handler_steps = handler_steps + 1;
    meet_the_other_lane();
    return Unobserved::atomic(word);
  }

  /// So that both are in a handler at once. Relaxed, so that it orders nothing.
  static void meet_the_other_lane() {
    static std::atomic<int> arrived{0};
    thread_local bool met = false;
    if (!std::exchange(met, true)) arrived.fetch_add(1, std::memory_order_relaxed);
    while (arrived.load(std::memory_order_relaxed) < 2) std::this_thread::yield();
  }
};

}  // namespace

int main(int argument_count, char** /*arguments*/) {
  planted = argument_count == 1;
  const tbb::global_control even_on_one_core(tbb::global_control::max_allowed_parallelism, 2);
  const Graph graph = testing::random_graph({.nodes = 200});
  runtime::Team team(2);
  const Tuning tuning{.block = 8, .batch = 8};
  const Trace no_trace;
  const Neighbourhoods known(graph, Order::heaviest, 0, team);
  PeerStates states(graph);
  Network<Planted> network{
      team, tuning, no_trace, known, states, {known, team}, runtime::ReadyQueue<Planted>(graph.node_count())};
  team.run([&](int /*lane*/) { Lane(network).run(); });
}
