// The default engine. handler.hpp is the protocol, and run.cpp spreads it over the lanes.
#include "engines/engines.hpp"
#include "engines/mailbox/harvest.hpp"
#include "engines/mailbox/run.hpp"
#include "engines/mailbox/top_class.hpp"
#include "graph/faults.hpp"

namespace pairup::engines {
namespace {

using namespace mailbox;

/// Gives nothing if the rows hold what they may not, or if the mates do not pair both ways.
std::optional<Matching> attempt(const Rows& rows, const Outlook& outlook, runtime::Team& team,
                                const Tuning& tuning) try {
  const Range nodes{0, rows.graph.node_count()};
  const Stats stats{.threads = team.size()};
  runtime::Buffer<Node> mates(nodes.size());

  std::optional<TopClass> top;
  if (outlook.top_class) top = pair_top_class(rows, outlook.top, mates.span(), team, tuning);
  if (top && top->left.empty()) {
    // One rounding, as in an exact sum; and adding zero turns -0 into 0, as there.
    const double weight = static_cast<double>(top->pairs) * rows.scale.value_of(outlook.top) + 0.0;
    return detail::Access::matching(std::move(mates), top->pairs, weight, stats);
  }

  // The mates' array holds the rests until the harvest.
  const runtime::Buffer<std::uint64_t> heads(nodes.size());
  const MailboxArrays arrays{heads.data(), mates.data(), nodes, nullptr};
  const auto settle = [&](auto&& run) { top ? run.start_from_pairs(outlook.top, top->left) : run.start(); };
  team.observed() ? settle(Run<runtime::Observed>(rows, outlook, arrays, team, tuning))
                  : settle(Run<runtime::Unobserved>(rows, outlook, arrays, team, tuning));

  const Tally tally = harvest(arrays, rows.scale, nodes, team);
  if (!tally.two_sided()) return std::nullopt;
  return detail::Access::matching(std::move(mates), tally.pairs, tally.weight.rounded(), stats);
} catch (const UnsoundRows&) {
  return std::nullopt;
}

}  // namespace

Matching match_mailbox(const GraphView& graph, Order order, runtime::Team& team, const Tuning& tuning) {
  const Scale scale(graph, order, widest_weight(graph, team));
  const Rows rows(graph, scale, tuning.instruction_set);
  const Outlook outlook = look_at(rows, {0, graph.node_count()}, team.size(), tuning);

  std::optional<Matching> found;
  if (outlook.short_doubles) {
    found = attempt(Rows(graph, scale.for_short_doubles(), tuning.instruction_set), outlook, team, tuning);
  }
  if (!found) found = attempt(rows, outlook, team, tuning);
  if (!found) graph::throw_fault(graph);
  return *std::move(found);
}

}  // namespace pairup::engines
