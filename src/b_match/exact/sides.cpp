#include "b_match/exact/sides.hpp"

#include <array>

#include "graph/csr.hpp"

namespace pairup::b_matching {

std::vector<std::uint8_t> find_scarce_side(const GraphView& graph, graph::Goal goal, const graph::Room& room,
                                           const verifier::NodeNamer& name, const runtime::Team& team) {
  constexpr std::uint8_t unseen = 2;
  std::vector<std::uint8_t> sides(graph.node_count(), unseen);
  std::vector<Node> component;
  graph::visit(graph, [&](const auto& csr) {
    for (Node root = 0; root < csr.nodes; ++root) {
      if (sides[root] != unseen) continue;
      sides[root] = 0;
      component.assign(1, root);
      std::array<std::uint64_t, 2> rooms{};
      for (std::size_t at = 0; at < component.size(); ++at) {
        team.checkpoint();
        const Node node = component[at];
        const graph::Arc begin = csr.offsets[node], end = csr.offsets[node + std::size_t{1}];
        const std::uint8_t opposite = 1 - sides[node];
        rooms[sides[node]] += std::min<std::uint64_t>(room[node], end - begin);
        for (graph::Arc arc = begin; arc < end; ++arc) {
          const auto other = static_cast<Node>(csr.targets[arc]);
          if (sides[other] == opposite || other == node || !graph::may_pair(csr.weights[arc], goal)) continue;
          if (sides[other] != unseen) {
            throw Error(
                fmt::format("with capacities the optimum is found only in a two-sided graph, but the edge between "
                            "{} and {} is on an odd cycle",
                            name(node), name(other)));
          }
          sides[other] = opposite;
          component.push_back(other);
        }
      }
      for (const Node node : component) sides[node] ^= rooms[0] <= rooms[1] ? 1 : 0;
    }
  });
  return sides;
}

}  // namespace pairup::b_matching
