#include "io/describe.hpp"

#include <fmt/format.h>

#include "graph/access.hpp"

namespace pairup::testing {

std::string edges_of(const NamedGraph& file) {
  const Graph& graph = file.graph;
  const detail::Array& weights = detail::Access::weights(graph);
  std::string text;
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (std::uint64_t arc = graph.offset(node); arc < graph.offset(node + 1); ++arc) {
      if (graph.target(arc) < node) continue;
      text += fmt::format("{}{}-{}", text.empty() ? "" : " ", file.name(node), file.name(graph.target(arc)));
      if (weights.element == detail::Element::int64) {
        text += fmt::format(":{}", static_cast<const std::int64_t*>(weights.data)[arc]);
      } else if (weights.element != detail::Element::none) {
        text += fmt::format(":{}", graph.weight(arc));
      }
    }
  }
  return text;
}

std::string names_of(const NamedGraph& file) {
  std::string text;
  for (Node node = 0; node < file.graph.node_count(); ++node) {
    text += node == file.left_count() ? "|" : node == 0 ? "" : " ";
    text += file.name(node);
  }
  return text;
}

std::string describe(const NamedGraph& file) {
  std::string text = fmt::format("{}\n{}\nignored {} {} {}", names_of(file), edges_of(file), file.ignored.loops,
                                 file.ignored.repeats, file.ignored.non_positive);
  for (const std::string& warning : file.warnings) (text += '\n') += warning;
  return text;
}

}  // namespace pairup::testing
