#include "engines/engines.hpp"

namespace pairup::engines {

Matching match_mailbox(const GraphView& graph, Order order, runtime::Team& team, const mailbox::Tuning& /*tuning*/) {
  return match_sequential(graph, order, team);
}

}  // namespace pairup::engines
