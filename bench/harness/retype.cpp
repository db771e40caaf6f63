#include "harness/retype.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <pairup/error.hpp>
#include <type_traits>

#include "graph/access.hpp"
#include "runtime/team.hpp"

namespace pairup::bench {
namespace {

using Storage = std::vector<std::shared_ptr<const void>>;

/// Replaces `array` with value(arc) for each arc, unless it already holds that type.
template <class T, class Value>
void convert(detail::Array& array, const GraphView& graph, Storage& storage, const Value& value) {
  if (array.element == detail::element_of<T>()) return;
  runtime::Buffer<T> converted(graph.arc_count());
  runtime::Team(0).for_blocks(converted.size(), 1 << 16, [&](std::size_t begin, std::size_t end, int /*lane*/) {
    for (std::size_t arc = begin; arc < end; ++arc) converted[arc] = static_cast<T>(value(arc));
  });
  array = {converted.data(), converted.size(), detail::element_of<T>()};
  storage.push_back(std::move(converted).share());
}

template <class Integer>
void to_integers(detail::Array& weights, const GraphView& graph, Storage& storage) {
  const double limit = std::ldexp(1.0, std::numeric_limits<Integer>::digits - 1);
  double largest = 0;
  bool whole = true;
  for (std::uint64_t arc = 0; arc < graph.arc_count(); ++arc) {
    const double size = std::fabs(graph.weight(arc));
    largest = std::max(largest, size);
    whole = whole && size == std::floor(size);
  }
  convert<Integer>(weights, graph, storage, [&](std::uint64_t arc) {
    const double weight = graph.weight(arc);
    if (weight == 0 || (whole && largest <= limit)) return weight;
    return std::copysign(std::max(1.0, std::ceil(std::fabs(weight) / largest * limit)), weight);
  });
}

template <class Real>
void to_reals(detail::Array& weights, const GraphView& graph, Storage& storage) {
  using Limits = std::numeric_limits<Real>;
  convert<Real>(weights, graph, storage, [&](std::uint64_t arc) {
    const double weight = graph.weight(arc);
    if (weight == 0) return weight;
    return std::copysign(std::clamp<double>(std::fabs(weight), Limits::min(), Limits::max()), weight);
  });
}

void convert_weights(detail::Array& weights, const std::string& type, const GraphView& graph, Storage& storage) {
  if (type == "own") return;
  if (type == "f64") return to_reals<double>(weights, graph, storage);
  if (type == "f32") return to_reals<float>(weights, graph, storage);
  if (type == "i64") return to_integers<std::int64_t>(weights, graph, storage);
  if (type == "i32") return to_integers<std::int32_t>(weights, graph, storage);
  if (type != "none") throw Error("there is no weight type '" + type + "'");
  weights = {};
}

}  // namespace

const std::vector<std::string>& weight_type_names() {
  static const std::vector<std::string> names{"own", "f64", "f32", "i64", "i32", "none"};
  return names;
}

Graph retype(const Graph& graph, const Types& types) {
  using detail::Access;
  const auto storage = std::make_shared<Storage>(1, std::make_shared<Graph>(graph));

  detail::Array targets = Access::targets(graph);
  const auto target = [&](std::uint64_t arc) { return graph.target(arc); };
  types.index_bits == 64 ? convert<std::uint64_t>(targets, graph, *storage, target)
                         : convert<std::uint32_t>(targets, graph, *storage, target);

  detail::Array weights = Access::weights(graph);
  convert_weights(weights, types.weights, graph, *storage);
  return Access::graph(Access::view(Access::offsets(graph), targets, weights), storage);
}

}  // namespace pairup::bench
