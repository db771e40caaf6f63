#include "harness/workload.hpp"

#include <algorithm>
#include <pairup/check.hpp>
#include <pairup/match.hpp>
#include <string_view>

#include "io/write/output_file.hpp"

namespace pairup::bench {
namespace {

struct ExportedEdge {
  Node low, high;
  double weight;
};

template <class T>
std::string_view bytes_of(std::span<const T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  io::OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace

void Workload::check(std::span<const Node> mates, std::uint64_t seed) {
  if (greedy_mates_.contains(seed) && std::ranges::equal(mates, greedy_mates_[seed])) return;
  const Report report = pairup::check(graph_, mates, {.seed = seed});
  if (!report.greedy) throw WrongAnswer("wrong answer: " + report.fault);
  if (!greedy_mates_.try_emplace(seed, mates.begin(), mates.end()).second)
    throw WrongAnswer("wrong answer: two different matchings both pass as the greedy one");
}

void Workload::export_to(const std::filesystem::path& folder, const std::string& name) {
  const Matching matching = match(graph_);
  check(matching.mates());

  std::vector<ExportedEdge> edges;
  edges.reserve(graph_.arc_count() / 2);
  for (Node node = 0; node < graph_.node_count(); ++node) {
    for (std::uint64_t arc = graph_.offset(node); arc < graph_.offset(node + 1); ++arc) {
      const ExportedEdge edge{node, graph_.target(arc), graph_.weight(arc)};
      if (edge.low < edge.high && edge.weight > 0) edges.push_back(edge);
    }
  }
  std::filesystem::create_directories(folder);
  write_file(folder / "edges.bin", bytes_of<ExportedEdge>(edges));
  write_file(folder / "mates.bin", bytes_of(matching.mates()));
  write_file(folder / "name.txt", name);
}

}  // namespace pairup::bench
