// Graphs on which the fullest pairing is hard to find, and the turning of any graph's weights into costs.
#include <algorithm>
#include <cmath>
#include <vector>

#include "generate/families.hpp"
#include "generate/generate.hpp"

namespace pairup::generate {
namespace {

struct Edges {
  std::vector<Node> sources, targets;
  std::vector<double> weights;

  void add(Node source, Node target, double weight) {
    sources.push_back(source);
    targets.push_back(target);
    weights.push_back(weight);
  }

  [[nodiscard]] Graph build(Node nodes) const { return Graph::from_edges(nodes, sources, targets, weights); }
};

}  // namespace

Graph caliper(const Recipe& recipe) {
  const Node side = checked_node_count(recipe.size() / 2 + 2) / 2;
  std::vector<double> controls(side);
  for (Node control = 0; control < side; ++control) controls[control] = recipe.random.unit(control);
  std::ranges::sort(controls);
  const double width = 16.0 / side;
  Edges edges;
  for (Node treated = 0; treated < side; ++treated) {
    const double draw = recipe.random.unit(std::uint64_t{side} + treated);
    const double score = draw + 0.3 * draw * (1 - draw);
    for (auto near = std::ranges::upper_bound(controls, score - width); near != controls.end(); ++near) {
      if (*near >= score + width) break;
      edges.add(treated, side + static_cast<Node>(near - controls.begin()), 2 - std::fabs(*near - score) / width);
    }
  }
  return edges.build(2 * side);
}

Graph ragged(const Recipe& recipe) {
  const auto side = static_cast<std::uint64_t>(2 * std::sqrt(static_cast<double>(recipe.size())));
  const Node nodes = checked_node_count(side * side);
  Edges edges;
  for (Node node = 0; node < nodes; ++node) {
    for (const std::uint64_t other : {node + std::uint64_t{1}, node + side, node + side + 1}) {
      if (other >= nodes || other % side < node % side) continue;
      const auto neighbour = static_cast<Node>(other);
      if (recipe.random.below(3, edge_index(node, neighbour)) != 0) edges.add(node, neighbour, 1);
    }
  }
  return edges.build(nodes);
}

Graph as_costs(const GraphView& graph) {
  double heaviest = 0;
  for (std::uint64_t arc = 0; arc < graph.arc_count(); ++arc) heaviest = std::max(heaviest, graph.weight(arc));
  Edges edges;
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (std::uint64_t arc = graph.offset(node); arc < graph.offset(node + 1); ++arc) {
      if (graph.target(arc) > node)
        edges.add(node, graph.target(arc), 1 + std::floor(1e6 * (1 - graph.weight(arc) / heaviest)));
    }
  }
  return edges.build(graph.node_count());
}

}  // namespace pairup::generate
