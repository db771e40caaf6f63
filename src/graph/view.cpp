#include <fmt/format.h>

#include <array>
#include <pairup/error.hpp>
#include <pairup/graph.hpp>

#include "graph/csr.hpp"
#include "runtime/float_mode.hpp"

namespace pairup {

GraphView::GraphView(detail::Array offsets, detail::Array targets, detail::Array weights)
    : offsets_(offsets), targets_(targets), weights_(weights) {
  if (offsets.size == 0) throw Error("offsets is empty; it needs one entry for each node and one more");
  const std::size_t nodes = offsets.size - 1;
  const std::size_t most_nodes = targets.element == detail::Element::int32 ? std::size_t{1} << 31 : unmatched - 1;
  if (nodes > most_nodes) throw Error(fmt::format("{} nodes are more than the limit of {}", nodes, most_nodes));
  if (offset(0) != 0) {
    throw Error(fmt::format("offsets starts at {}, not 0{}", offset(0),
                            offset(0) == 1 ? "; if ids count from 1, subtract 1 from offsets and targets" : ""));
  }
  if (offset(node_count()) != targets.size) {
    throw Error(fmt::format("offsets ends at {}, but there are {} targets", offset(node_count()), targets.size));
  }
  if (weights.element != detail::Element::none && weights.size != targets.size) {
    throw Error(fmt::format("there are {} weights for {} targets", weights.size, targets.size));
  }
}

std::uint64_t GraphView::offset(Node node) const noexcept { return graph::Offsets(offsets_)[node]; }

Node GraphView::target(std::uint64_t arc) const noexcept {
  return graph::visit(*this, [arc](const auto& csr) { return static_cast<Node>(csr.targets[arc]); });
}

double GraphView::weight(std::uint64_t arc) const noexcept {
  if (weights_.element == detail::Element::float64) return static_cast<const double*>(weights_.data)[arc];
  // A tiny float would be flushed, and a large integer rounded, as the caller's mode has it.
  const runtime::DefaultFloatMode mode;
  const volatile double weight =
      graph::visit(*this, [arc](const auto& csr) { return static_cast<double>(csr.weights[arc]); });
  return weight;
}

namespace {

GraphView empty_view() {
  static constexpr std::array<std::uint64_t, 1> offsets{0};
  return {offsets, std::span<const Node>()};
}

}  // namespace

Graph::Graph() : GraphView(empty_view()) {}

}  // namespace pairup
