// The pairup side of reading.py: writes one graph in several forms, or reads and matches one file in a fresh process.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <pairup/pairup.hpp>
#include <random>
#include <string>
#include <vector>

#include "generate/generate.hpp"
#include "graph/access.hpp"
#include "harness/memory.hpp"
#include "io/write/output_file.hpp"

namespace {

using namespace pairup;

struct Edge {
  Node source, target;
  double weight;
};

/// In no order and from either end, which is the hardest case for a reader.
std::vector<Edge> shuffled_edges(const Graph& graph) {
  std::vector<Edge> edges;
  std::mt19937_64 random(1);
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (std::uint64_t arc = graph.offset(node); arc < graph.offset(node + 1); ++arc) {
      if (graph.target(arc) < node) continue;
      Edge& edge = edges.emplace_back(Edge{node + 1, graph.target(arc) + 1, graph.weight(arc)});
      if (random() % 2 == 0) std::swap(edge.source, edge.target);
    }
  }
  std::ranges::shuffle(edges, random);
  return edges;
}

/// `row` formats the source, the target and the weight.
void write_rows(const std::filesystem::path& path, const std::string& header, const char* row,
                const std::vector<Edge>& edges) {
  io::OutputFile file(path);
  file.write(header);
  for (const Edge& edge : edges) file.write(fmt::format(fmt::runtime(row), edge.source, edge.target, edge.weight));
  file.commit();
}

/// Scores with labels on both sides, as pandas saves them.
void write_matrix(const std::filesystem::path& path, int size) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> score;
  io::OutputFile file(path);
  for (int column = 0; column < size; ++column) file.write(fmt::format(",task{}", column));
  for (int row = 0; row < size; ++row) {
    file.write(fmt::format("\nworker{}", row));
    for (int column = 0; column < size; ++column) file.write(fmt::format(",{}", score(random)));
  }
  file.write("\n");
  file.commit();
}

void write_files(const std::filesystem::path& folder, int scale) {
  const Graph graph = generate::make("uniform", scale);
  const NamedGraph named(graph);
  write_graph(folder / "symmetric.mtx", named);
  write_graph(folder / "binary.pairup", named);
  const std::vector<Edge> edges = shuffled_edges(graph);
  write_rows(
      folder / "shuffled.mtx",
      fmt::format("%%MatrixMarket matrix coordinate real general\n{0} {0} {1}\n", graph.node_count(), edges.size()),
      "{0} {1} {2}\n", edges);
  write_rows(folder / "numbered.txt", "", "{0} {1} {2}\n", edges);
  write_rows(folder / "named.csv", "source,target,weight\n", "user_{0:07},user_{1:07},{2}\n", edges);
  write_rows(folder / "unweighted.txt", "", "{0} {1}\n", edges);
  write_matrix(folder / "matrix.csv", scale >= 21 ? 5000 : 100);
  write_graph(folder / "unweighted.graph", read_graph(folder / "unweighted.txt"), {.renumber = true});
}

void time_file(const std::filesystem::path& path, int threads) {
  using Clock = std::chrono::steady_clock;
  const bench::PeakMemory memory;
  const Clock::time_point start = Clock::now();
  const NamedGraph file = read_graph(path, {.threads = threads});
  const std::chrono::duration<double> to_graph = Clock::now() - start;
  const Matching matching = match(file.graph, {.threads = threads});
  const std::chrono::duration<double> to_pairs = Clock::now() - start;

  const bool weighted = detail::Access::weights(file.graph).element != detail::Element::none;
  const std::uint64_t graph_bytes = 8 * (file.graph.node_count() + 1ULL) + (weighted ? 12 : 4) * file.graph.arc_count();
  fmt::print(R"({{"to_graph": {}, "to_pairs": {}, "edges": {}, "pairs": {}, "peak_bytes": {}, "graph_bytes": {}}})"
             "\n",
             to_graph.count(), to_pairs.count(), file.edge_count(), matching.size(), memory.bytes().value_or(0),
             graph_bytes);
}

}  // namespace

int main(int count, char** words) try {
  const std::string_view verb = count == 4 ? words[1] : "";
  if (verb == "write") {
    write_files(words[2], std::stoi(words[3]));
  } else if (verb == "time") {
    time_file(words[2], std::stoi(words[3]));
  } else {
    fmt::print(stderr, "usage: pairup-bench-reading write FOLDER SCALE | time FILE THREADS\n");
    return 2;
  }
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
