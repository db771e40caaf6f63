// The default engine. handler.hpp is the protocol, and run.cpp spreads it over the lanes.
#include "engines/engines.hpp"
#include "engines/mailbox/harvest.hpp"
#include "engines/mailbox/run.hpp"
#include "graph/faults.hpp"

namespace pairup::engines {

Matching match_mailbox(const GraphView& graph, Order order, runtime::Team& team, const mailbox::Tuning& tuning) {
  using namespace mailbox;
  const Rows rows(graph, Scale(graph, order, widest_weight(graph, team)), tuning.instruction_set);
  const runtime::Buffer<std::uint64_t> heads(graph.node_count());
  runtime::Buffer<Node> rests_then_mates(graph.node_count());
  const MailboxArrays arrays{heads.data(), rests_then_mates.data(), {0, graph.node_count()}, nullptr};

  if (team.observed()) {
    Run<runtime::Observed>(rows, arrays, team, tuning).start();
  } else {
    Run<runtime::Unobserved>(rows, arrays, team, tuning).start();
  }

  const Tally tally = harvest(arrays, rows.scale, arrays.own, team);
  if (!tally.two_sided()) graph::throw_fault(graph);
  return detail::Access::matching(std::move(rests_then_mates), tally.pairs, tally.weight.rounded(),
                                  {.threads = team.size()});
}

}  // namespace pairup::engines
