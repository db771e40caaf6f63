// verify(), for a caller that has its own names for the nodes.
#pragma once

#include <functional>
#include <pairup/match.hpp>
#include <span>
#include <string>

namespace pairup::verifier {

using NodeNamer = std::function<std::string(Node)>;

[[nodiscard]] Report examine(const GraphView& graph, std::span<const Node> mates, Order order, const NodeNamer& name);

}  // namespace pairup::verifier
