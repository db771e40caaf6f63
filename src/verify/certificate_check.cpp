// A matching uses each node at most once, so if two prices cover every edge, all the prices cover any matching.
// The arithmetic here is the checker's own, so that a slip in the solver's cannot vouch for itself.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <pairup/error.hpp>

#include "graph/csr.hpp"
#include "graph/faults.hpp"
#include "verify/certificate.hpp"

namespace pairup::certificate {
namespace {

/// A sum of finite doubles, none negative, as one long binary number.
class LongNumber {
 public:
  explicit LongNumber(double first = 0) { add(first); }

  void add(double term) {
    int exponent = 0;
    const auto digits = static_cast<std::uint64_t>(std::ldexp(std::frexp(term, &exponent), 53));
    const auto place = static_cast<std::size_t>(exponent - lowest_exponent);
    __extension__ auto carry = static_cast<unsigned __int128>(digits) << (place % 64);
    for (std::size_t word = words_.size() - 1 - place / 64; carry != 0; --word, carry >>= 64) {
      carry += words_[word];
      words_[word] = static_cast<std::uint64_t>(carry);
    }
  }

  [[nodiscard]] bool exceeds(double limit) const { return !std::isinf(limit) && words_ > LongNumber(limit).words_; }

 private:
  static constexpr int lowest_exponent = -1073;
  std::array<std::uint64_t, 36> words_{};  // most significant first
};

/// Exactly nearest + rest, where `nearest` is the closest double. Such pairs compare as the numbers do.
struct Split {
  double nearest, rest;
};

Split sum_of(double one, double other) {
  const double nearest = one + other;
  return {nearest, std::min(one, other) - (nearest - std::max(one, other))};
}

template <class Weight>
Split size_of(Weight weight) {
  const double nearest = std::fabs(static_cast<double>(weight));
  if constexpr (std::is_same_v<Weight, std::int64_t>) {
    const std::uint64_t size = weight < 0 ? 0 - static_cast<std::uint64_t>(weight) : static_cast<std::uint64_t>(weight);
    return {nearest, static_cast<double>(static_cast<std::int64_t>(size - static_cast<std::uint64_t>(nearest)))};
  }
  return {nearest, 0};
}

struct Place {
  Node node;
  graph::Arc arc;
};

template <class Csr>
std::optional<Place> first_uncovered(const Csr& csr, std::span<const double> prices, Order order) {
  for (Node node = 0; node < csr.nodes; ++node) {
    for (graph::Arc arc = csr.offsets[node], end = csr.offsets[node + 1]; arc < end; ++arc) {
      if (csr.targets[arc] == node || (order == Order::heaviest && csr.weights[arc] < 0)) continue;
      const Split paid = sum_of(prices[node], prices[csr.targets[arc]]);
      const Split due = size_of(csr.weights[arc]);
      if (paid.nearest < due.nearest || (paid.nearest == due.nearest && paid.rest < due.rest)) return Place{node, arc};
    }
  }
  return std::nullopt;
}

}  // namespace

std::string find_fault(const GraphView& graph, const Certificate& proof, Order order, const NodeNamer& name) {
  if (order == Order::lightest) throw Error("a certificate bounds the most weight, so not the lightest order");
  runtime::Team alone(1);
  graph::check_bounds(graph, alone);
  const auto named = [&name](Node node) { return name ? name(node) : std::to_string(node); };
  const std::vector<double>& prices = proof.prices;
  if (prices.size() != graph.node_count()) {
    return fmt::format("the certificate has {} prices, but the graph has {} nodes", prices.size(), graph.node_count());
  }

  LongNumber sum;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (!std::isfinite(prices[node]) || prices[node] < 0) {
      return fmt::format("node {} has the price {}; prices must be finite and not negative", named(node), prices[node]);
    }
    sum.add(prices[node]);
  }
  if (const auto bad = graph::visit(graph, [&](const auto& csr) { return first_uncovered(csr, prices, order); })) {
    const Node other = graph.target(bad->arc);
    return fmt::format("the prices {} and {} do not cover the edge from {} to {}, of weight {}", prices[bad->node],
                       prices[other], named(bad->node), named(other), graph.weight(bad->arc));
  }
  if (std::isnan(proof.bound) || proof.bound < 0 || sum.exceeds(proof.bound)) {
    return fmt::format("the prices add up to more than the bound, {}", proof.bound);
  }
  if (proof.bound > 0 && !sum.exceeds(std::nextafter(proof.bound, 0.0))) {
    return fmt::format("the prices add up to less than the bound, {}", proof.bound);
  }
  return {};
}

}  // namespace pairup::certificate
