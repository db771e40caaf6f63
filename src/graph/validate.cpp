#include <pairup/graph.hpp>

#include "graph/faults.hpp"

namespace pairup {

void validate(const GraphView& graph) {
  runtime::Team team(runtime::threads_for(graph.arc_count(), 0));
  graph::check_bounds(graph, team);
}

}  // namespace pairup
