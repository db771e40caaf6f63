// Coarsens a mesh as a multilevel partitioner does: pair the nodes over heavy edges, merge each pair, and again.
//
//   coarsen ../mesh.graph
#include <exception>
#include <iostream>
#include <pairup/pairup.hpp>

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: coarsen GRAPH\n";
    return 2;
  }
  pairup::Level level = pairup::coarsen(pairup::read_graph(argv[1]).graph);
  for (;;) {
    const pairup::Node nodes = level.graph.node_count();
    std::cout << level.map.size() << " nodes, " << level.map.size() - nodes << " pairs, then "
              << level.graph.arc_count() / 2 << " edges\n";
    if (nodes <= 4 || nodes > level.map.size() * 19 / 20) break;  // Small enough, or hardly shrinking.
    level = pairup::coarsen(level.graph, {.node_weights = level.node_weights, .rating = pairup::Rating::expansion});
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
