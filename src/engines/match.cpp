#include <pairup/error.hpp>
#include <pairup/match.hpp>

#include "engines/engines.hpp"
#include "engines/protocol/protocol.hpp"

namespace pairup {

Matching match(const GraphView& graph, const Options& options) {
  if (options.trace && options.engine != Engine::protocol) throw Error("a trace needs the protocol engine");
  const std::size_t work = options.engine == Engine::sequential ? 0 : graph.arc_count();
  runtime::Team team(runtime::threads_for(work, options.threads), options.stop);
  team.narrow(runtime::most_lanes_for(work + graph.node_count()));
  if (options.engine == Engine::protocol)
    return engines::protocol::match(graph, options.order, options.seed, team, options.trace);
  if (options.engine == Engine::sequential) return engines::match_sequential(graph, options.order, options.seed, team);
  return engines::match_mailbox(graph, options.order, options.seed, team, {});
}

}  // namespace pairup
