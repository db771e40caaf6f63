#include "b_match/greedy/greedy.hpp"

#include <memory>
#include <numeric>

#include "b_match/greedy/census.hpp"
#include "b_match/greedy/handler.hpp"
#include "b_match/greedy/harvest.hpp"
#include "graph/simple.hpp"
#include "runtime/ready_queue.hpp"

namespace pairup {
namespace b_matching {
namespace {

using engines::mailbox::Scale;

/// All nodes ask before any asks again, as in the mailbox engine's waves. A lane's units of work stand for all the
/// nodes that it owns, so it keeps them until it has none.
template <class Schedule>
void run(const Rows& rows, Words words, const Mailboxes& mailboxes, const graph::Room& room, std::size_t block,
         runtime::Team& team, const Tuning& tuning) {
  const std::size_t nodes = rows.graph.node_count();
  const runtime::Buffer<Asker> askers(nodes);
  // In a fork of its own, since a request publishes nothing to the lane that drops its asker.
  team.for_blocks(nodes, block, [&](Node begin, Node end, int) {
    for (Node node = begin; node < end; ++node)
      askers[node] = {nullptr, 0, static_cast<Node>(std::min<graph::Arc>(room[node], rows.degree(node)))};
  });
  std::vector<std::unique_ptr<Handler<Schedule>>> handlers(static_cast<std::size_t>(team.size()));
  runtime::ReadyQueue<Schedule> queue((nodes + block - 1) / block);
  alignas(runtime::cache_line) std::size_t next = 0;
  team.run([&](int lane) {
    Handler<Schedule>& handler =
        *(handlers[lane] = std::make_unique<Handler<Schedule>>(rows, words, mailboxes, askers.data(), tuning));
    std::vector<Node> batch, owned;
    std::size_t units = 0;
    for (std::size_t first = 0; (first = team.deal(next, block)) < nodes; ++units) {
      for (const std::size_t end = std::min(nodes, first + block); first < end; handler.ask(batch, owned)) {
        team.checkpoint();
        for (batch.clear(); first < end && batch.size() < tuning.batch; ++first) {
          const Node node = rows.precedence.node_at(static_cast<Node>(first));
          if (room[node] != 0 && rows.degree(node) != 0) batch.push_back(node);
        }
      }
    }
    for (auto taker = queue.taker();;) {
      team.checkpoint();
      std::size_t taken = 0;
      if (owned.size() > tuning.batch) {
        queue.push(owned);
        owned.clear();
      }
      batch.resize(tuning.batch);
      if (units != 0) taken = queue.try_take(taker, batch);
      if (taken == 0 && owned.empty()) {
        if (units != 0) queue.finish(std::exchange(units, 0));
        if ((taken = queue.take(taker, batch, team)) == 0) return;
      }
      units += taken;
      batch.resize(taken);
      if (taken == 0) batch.swap(owned);
      handler.ask(batch, owned);
    }
  });
}

/// What one pass finds, while the rows are in the cache.
struct Survey {
  Census census;
  graph::Arc longest_row = 0;
  bool rows_rise = true;
};

/// Throws UnsoundRows.
Survey survey(const Rows& rows, std::size_t block, runtime::Team& team) {
  std::vector<Survey> lanes(static_cast<std::size_t>(team.size()));
  team.for_blocks(rows.graph.node_count(), block, [&](Node begin, Node end, int lane) {
    Survey& found = lanes[lane];
    if (!rows.offsets_rise({begin, end})) throw engines::mailbox::UnsoundRows();
    rows.check({begin, end});
    if (!rows.scale.keys_are_exact()) found.census.count(rows, begin, end);
    found.rows_rise = found.rows_rise && graph::rows_rise(rows.graph, begin, end);
    graph::Arc longest = found.longest_row;
    for (Node node = begin; node < end; ++node) longest = std::max(longest, rows.degree(node));
    found.longest_row = longest;
  });
  for (const Survey& other : std::span(lanes).subspan(1)) {
    lanes[0].census.add(other.census);
    lanes[0].longest_row = std::max(lanes[0].longest_row, other.longest_row);
    lanes[0].rows_rise &= other.rows_rise;
  }
  return lanes[0];
}

}  // namespace

BMatching match_mailbox(const GraphView& graph, const graph::Room& room, Order order, std::uint64_t seed,
                        runtime::Team& team, const Tuning& tuning) {
  const std::size_t nodes = graph.node_count();
  const std::size_t block = std::size_t{16} * tuning.block * nodes / (graph.arc_count() + 16 * nodes + 1) + 1;
  const graph::PrecedenceTable precedence(seed, graph.node_count(), team);
  return engines::mailbox::with_fitting_scale(graph, order, team, [&](const Scale& scale) {
    const Rows rows(graph, scale, precedence, {});
    const Survey found = survey(rows, block, team);
    if (const auto simple = found.rows_rise ? std::nullopt : graph::without_repeats(graph, graph::Goal(order), team))
      return match_mailbox(*simple, room, order, seed, team, tuning);
    const Words words(rows, found.longest_row, found.census.halves_tell());
    const Mailboxes mailboxes(rows, words, room, tuning.fan_bits, team);
    team.observed() ? run<runtime::Observed>(rows, words, mailboxes, room, block, team, tuning)
                    : run<runtime::Unobserved>(rows, words, mailboxes, room, block, team, tuning);
    return harvest(rows, words, mailboxes, room, block, team);
  });
}

}  // namespace b_matching

BMatching b_match(const GraphView& graph, const Capacities& capacities, const Options& options) {
  if (options.engine == Engine::protocol || options.trace)
    throw Error("the protocol engine and its trace know no capacities");
  const std::size_t work = options.engine == Engine::sequential ? 0 : 2 * (graph.arc_count() + graph.node_count());
  runtime::Team team(runtime::threads_for(work, options.threads), options.stop);
  team.narrow(runtime::most_lanes_for(work));
  const graph::Room room(capacities, graph.node_count(), team);
  return options.engine == Engine::sequential
             ? b_matching::match_sequential(graph, room, options.order, options.seed, team)
             : b_matching::match_mailbox(graph, room, options.order, options.seed, team);
}

}  // namespace pairup
