// Coarsens a mesh as a multilevel partitioner does: pair the nodes over heavy edges, merge each pair, and again.
//
//   coarsen ../mesh.graph
#include <exception>
#include <iostream>
#include <map>
#include <pairup/pairup.hpp>
#include <span>
#include <utility>
#include <vector>

using pairup::Node;

// Each pair becomes one node. Edges that then run side by side become one, of their total weight.
pairup::Graph contract(const pairup::GraphView& fine, std::span<const Node> mates) {
  std::vector<Node> merged(fine.node_count());
  Node count = 0;
  for (Node node = 0; node < fine.node_count(); ++node) {
    merged[node] = mates[node] < node ? merged[mates[node]] : count++;  // pairup::unmatched is above every node
  }

  std::map<std::pair<Node, Node>, double> edges;
  for (Node node = 0; node < fine.node_count(); ++node) {
    for (auto arc = fine.offset(node); arc < fine.offset(node + 1); ++arc) {
      const Node from = merged[node], to = merged[fine.target(arc)];
      if (from < to) edges[{from, to}] += fine.weight(arc);
    }
  }

  std::vector<Node> sources, targets;
  std::vector<double> weights;
  for (const auto& [ends, weight] : edges) {
    sources.push_back(ends.first);
    targets.push_back(ends.second);
    weights.push_back(weight);
  }
  return pairup::Graph::from_edges(count, sources, targets, weights);
}

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: coarsen GRAPH\n";
    return 2;
  }
  pairup::Graph graph = pairup::read_graph(argv[1]).graph;
  for (int level = 0; graph.node_count() > 4; ++level) {
    const pairup::Matching pairs = pairup::match(graph);
    std::cout << "level " << level << ": " << graph.node_count() << " nodes, " << pairs.size() << " pairs, weight "
              << pairs.weight() << '\n';
    if (pairs.size() <= graph.node_count() / 20) break;  // Too few to be worth another level.
    graph = contract(graph, pairs.mates());
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
