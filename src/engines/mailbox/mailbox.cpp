// The default engine. post/ has the mailboxes, kernels/ the reading of rows, handler/ what a node does, and plans/ the
// ways to spread that over the lanes. Each of those uses only the ones before it.
#include "engines/engines.hpp"
#include "engines/mailbox/harvest.hpp"
#include "engines/mailbox/plans/plans.hpp"
#include "engines/mailbox/plans/ties_first.hpp"
#include "graph/faults.hpp"

namespace pairup::engines {
namespace {

using namespace mailbox;

Tally tally_of(const Ties& ties, const Scale& scale) {
  Tally tally{.pairs = ties.pairs + ties.heavier.size(), .weight = {}};
  tally.holders = 2 * tally.pairs;
  tally.weight.add(scale.value_of(ties.score), static_cast<std::uint32_t>(ties.pairs));
  std::array<double, 1024> values;
  for (std::size_t first = 0; first < ties.heavier.size(); first += values.size()) {
    const std::size_t count = std::min(values.size(), ties.heavier.size() - first);
    for (std::size_t at = 0; at < count; ++at) values[at] = scale.value_of(ties.heavier[first + at].score());
    tally.weight.add(std::span(values).first(count));
  }
  return tally;
}

/// Throws UnsoundRows.
Tally pair_up(const Rows& rows, std::span<Node> mates, runtime::Team& team, const Tuning& tuning) {
  const Range nodes{0, rows.graph.node_count()};
  const Outlook outlook = look_at(rows, nodes, team.size(), tuning);
  std::optional<Ties> ties;
  if (outlook.tie) ties = pair_ties(rows, *outlook.tie, mates, team, tuning);
  if (ties && ties->are_all) return tally_of(*ties, rows.scale);

  const runtime::Buffer<std::uint64_t> heads(nodes.size());
  const auto remainders =
      rows.scale.keys_are_exact() ? runtime::Buffer<std::uint32_t>() : runtime::Buffer<std::uint32_t>(nodes.size());
  const MailboxArrays arrays{heads.data(), remainders.data(), nodes, nullptr};
  Crew crew(rows, arrays, team, tuning, outlook);
  ties ? run_after_ties(crew, *ties, mates) : run(crew);
  return harvest(rows, arrays, nodes, mates, team);
}

}  // namespace

Matching match_mailbox(const GraphView& graph, Order order, std::uint64_t seed, runtime::Team& team,
                       const Tuning& tuning) {
  const Stats stats{.threads = team.size()};
  const graph::PrecedenceTable precedence(seed, graph.node_count(), team);
  runtime::Buffer<Node> mates(graph.node_count());
  const Tally tally = with_fitting_scale(graph, order, team, [&](const Scale& scale) {
    return pair_up(Rows(graph, scale, precedence, tuning.instruction_set), mates.span(), team, tuning);
  });
  if (!tally.two_sided()) graph::throw_fault(graph);
  return detail::Access::matching(std::move(mates), tally.pairs, tally.weight.rounded(), stats);
}

}  // namespace pairup::engines
