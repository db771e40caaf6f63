// Each rank runs the mailbox engine on its rows until all its nodes wait. Then the ranks swap what crossed a border,
// and run again, until nothing crosses.
#include <optional>
#include <pairup/mpi.hpp>

#include "mpi/access.hpp"
#include "mpi/courier.hpp"
#include "mpi/symmetry.hpp"
#include "runtime/float_mode.hpp"

namespace pairup::mpi {
namespace {

namespace mailbox = engines::mailbox;

struct Totals {
  mailbox::Tally tally;
  std::uint64_t requests = 0, drops = 0, bytes = 0;
};

int threads_for(const Block& block, int wanted) {
  int support = MPI_THREAD_SINGLE;
  check(MPI_Query_thread(&support));
  return runtime::threads_for(support == MPI_THREAD_SINGLE ? 0 : block.rows().arc_count(), wanted);
}

runtime::Buffer<Node> global_mates(const LocalGraph& graph, const LocalNode* local_mates, runtime::Team& team) {
  runtime::Buffer<Node> mates(graph.end_own() - graph.first_own());
  team.for_blocks(mates.size(), std::size_t{1} << 18, [&](std::size_t begin, std::size_t end, int /*lane*/) {
    for (std::size_t row = begin; row < end; ++row) {
      const LocalNode mate = local_mates[graph.first_own() + row];
      mates[row] = mate == pairup::unmatched ? unmatched : graph.global_id(mate);
    }
  });
  return mates;
}

Totals sum_over(const Ranks& ranks, const Totals& own) {
  Totals sum;
  for (const Totals& each : ranks.gather(own)) {
    sum.tally.add(each.tally);
    sum.requests += each.requests;
    sum.drops += each.drops;
    sum.bytes += each.bytes;
  }
  return sum;
}

Matching run(const Ranks& ranks, const Block& block, const Options& options, runtime::Team& team) {
  std::optional<LocalGraph> graph;
  std::optional<graph::PrecedenceTable> precedence;
  int widest = 0;
  ranks.together([&] {
    widest = mailbox::widest_weight(graph.emplace(block, team).view(), team);
    precedence.emplace(
        options.seed, graph->view().node_count(), [&](LocalNode node) { return graph->global_id(node); }, team);
  });
  check(MPI_Allreduce(MPI_IN_PLACE, &widest, 1, MPI_INT, MPI_MAX, ranks.communicator()));

  const GraphView view = graph->view();
  Exchange exchange(ranks);
  Courier courier(ranks, block, *graph, exchange);
  std::optional<mailbox::Partition> partition;
  bool any_sent = exchange.round([&] {
    partition.emplace(view, graph->target_base(), mailbox::Range{graph->first_own(), graph->end_own()}, options.order,
                      widest, *precedence, team);
    courier.send(partition->start());
  });
  while (any_sent) {
    any_sent = exchange.round([&] {
      team.checkpoint();
      courier.send(partition->deliver(courier.receive()));
    });
  }

  Matching matching;
  Totals own{{}, courier.requests_sent(), courier.drops_sent(), exchange.bytes_sent()};
  ranks.together([&] {
    const mailbox::Partition::Result result = std::move(*partition).finish();
    partition.reset();
    own.tally = result.tally;
    Access::set_mates(matching, block.first(), global_mates(*graph, result.mates.data(), team));
  });
  const Totals all = sum_over(ranks, own);
  Access::set_totals(matching, all.tally.pairs, all.tally.weight.rounded(),
                     {team.size(), exchange.rounds(), all.requests, all.drops, all.bytes});
  return matching;
}

}  // namespace

Matching match(MPI_Comm communicator, const Rows& rows, const Options& options) {
  const runtime::DefaultFloatMode mode;
  const Ranks ranks(communicator);
  const Block block(ranks, rows, options.order, options.seed);
  std::optional<runtime::Team> team;
  ranks.together([&] { team.emplace(threads_for(block, options.threads), options.stop); });
  try {
    return run(ranks, block, options, *team);
  } catch (const Error&) {
    check_graph(ranks, block);  // the engine knows only local ids, so the fault is found again in the caller's
    throw;
  }
}

}  // namespace pairup::mpi
