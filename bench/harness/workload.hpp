// A graph to time on, with the means to check an answer.
#pragma once

#include <filesystem>
#include <optional>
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

  /// Throws WrongAnswer unless these are the greedy mates. The first go to verify(), and the rest must equal them.
  void check(std::span<const Node> mates);

  /// Writes what peers.py reads into a new or existing folder: `name`, each edge once, and the checked mates.
  void export_to(const std::filesystem::path& folder, const std::string& name);

 private:
  Graph graph_;
  std::optional<std::vector<Node>> greedy_mates_;
};

}  // namespace pairup::bench
