// A graph to time on, with the means to check an answer.
#pragma once

#include <filesystem>
#include <map>
#include <pairup/graph.hpp>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace pairup::bench {

class WrongAnswer : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Workload {
 public:
  explicit Workload(const Graph& graph) : graph_(graph) {}

  [[nodiscard]] const Graph& graph() const { return graph_; }

  /// Throws WrongAnswer unless these are the greedy mates. The first go to the checker, and the rest must equal them.
  void check(std::span<const Node> mates, std::uint64_t seed = 0);

  /// Writes what peers.py reads into a new or existing folder: `name`, each edge once, and the checked mates.
  void export_to(const std::filesystem::path& folder, const std::string& name);

 private:
  Graph graph_;
  std::map<std::uint64_t, std::vector<Node>> greedy_mates_;  // by seed
};

}  // namespace pairup::bench
