// Graphs: a view of the caller's arrays, and one that owns them.
#pragma once

#include <pairup/export.h>

#include <cstdint>
#include <memory>
#include <pairup/detail/array.hpp>
#include <utility>

namespace pairup {

/// Nodes are numbered from 0.
using Node = std::uint32_t;

/// The mate of a node that has none.
inline constexpr Node unmatched = UINT32_MAX;

/// Which edges go first. Among equals, the smaller (low node, high node) does, unless a seed reorders the nodes.
enum class Order {
  heaviest,   ///< By weight. An edge of weight zero or less is never paired.
  magnitude,  ///< By absolute value, which is also what is reported. An edge of weight zero is never paired.
  lightest,   ///< Lightest first, zero and negative too. The half guarantee does not apply.
};

class Graph;

/// The caller's symmetric CSR arrays, not copied: they must outlive the view.
///
/// Node u's neighbours are targets[offsets[u]] up to targets[offsets[u + 1]], in any order. The path 0 - 1 - 2 is
///   offsets {0, 1, 3, 4}, targets {1, 0, 2, 1}, weights {5, 5, 7, 7}.
/// Offsets and targets are integers of 32 or 64 bits; weights are float, double, int32_t or int64_t, and all 1 if left
/// out. Throws Error if the arrays' sizes disagree; validate() checks the rest.
class PAIRUP_API GraphView {
 public:
  template <detail::IndexRange Offsets, detail::IndexRange Targets, detail::WeightRange Weights>
  requires detail::Lasting<Offsets> && detail::Lasting<Targets> && detail::Lasting<Weights> GraphView(Offsets&& offsets,
                                                                                                      Targets&& targets,
                                                                                                      Weights&& weights)
      : GraphView(detail::erase(offsets), detail::erase(targets), detail::erase(weights)) {}

  template <detail::IndexRange Offsets, detail::IndexRange Targets>
  requires detail::Lasting<Offsets> && detail::Lasting<Targets> GraphView(Offsets&& offsets, Targets&& targets)
      : GraphView(detail::erase(offsets), detail::erase(targets), detail::Array{}) {}

  GraphView(const GraphView&) = default;
  GraphView& operator=(const GraphView&) = default;
  ~GraphView() = default;

  /// A view of a temporary would dangle.
  GraphView(const Graph&&) = delete;
  GraphView& operator=(const Graph&&) = delete;

  [[nodiscard]] Node node_count() const noexcept { return static_cast<Node>(offsets_.size - 1); }

  /// The length of the targets array: an edge is an arc from each of its ends.
  [[nodiscard]] std::uint64_t arc_count() const noexcept { return targets_.size; }

  /// The arrays' elements, whatever their types. Indices are not checked; `node` may be node_count().
  [[nodiscard]] std::uint64_t offset(Node node) const noexcept;
  [[nodiscard]] Node target(std::uint64_t arc) const noexcept;
  [[nodiscard]] double weight(std::uint64_t arc) const noexcept;

  /// Writes the arrays to the front of the caller's, in their types: node_count() + 1 offsets, and arc_count() of the
  /// others. Throws Error, and writes nothing, if one is too short or a value would be rounded or overflow.
  template <detail::IndexRange Offsets, detail::IndexRange Targets, detail::WeightRange Weights>
  void copy_to(Offsets&& offsets, Targets&& targets, Weights&& weights) const {
    copy_arrays(detail::erase_output(offsets), detail::erase_output(targets), detail::erase_output(weights));
  }

  template <detail::IndexRange Offsets, detail::IndexRange Targets>
  void copy_to(Offsets&& offsets, Targets&& targets) const {
    copy_arrays(detail::erase_output(offsets), detail::erase_output(targets), {});
  }

 private:
  friend struct detail::Access;
  void copy_arrays(detail::Array offsets, detail::Array targets, detail::Array weights) const;
  GraphView(detail::Array offsets, detail::Array targets, detail::Array weights);

  detail::Array offsets_, targets_, weights_;
};

/// A graph that owns its arrays, and goes wherever a view does. It never changes, so copies share them.
class PAIRUP_API Graph : public GraphView {
 public:
  /// The graph with no nodes.
  Graph();

  // No moves: a moved-from graph would still point at the arrays that it gave away.
  Graph(const Graph&) = default;
  Graph& operator=(const Graph&) = default;
  ~Graph() = default;

  /// Builds, in parallel, from edges listed once or from both ends, in any order. The inputs are not kept.
  ///
  /// Loops are dropped. Repeats stay, since the Order of a later call decides which of them counts.
  /// Throws Error for an id out of range, a weight that is not finite, or arrays of unequal length.
  template <detail::IndexRange Sources, detail::IndexRange Targets, detail::WeightRange Weights>
  [[nodiscard]] static Graph from_edges(std::uint64_t node_count, const Sources& sources, const Targets& targets,
                                        const Weights& weights) {
    return build(node_count, detail::erase(sources), detail::erase(targets), detail::erase(weights));
  }

  template <detail::IndexRange Sources, detail::IndexRange Targets>
  [[nodiscard]] static Graph from_edges(std::uint64_t node_count, const Sources& sources, const Targets& targets) {
    return build(node_count, detail::erase(sources), detail::erase(targets), {});
  }

 private:
  friend struct detail::Access;
  Graph(const GraphView& view, std::shared_ptr<const void> storage) : GraphView(view), storage_(std::move(storage)) {}
  static Graph build(std::uint64_t node_count, detail::Array sources, detail::Array targets, detail::Array weights);

  std::shared_ptr<const void> storage_;
};

/// Throws an Error that names the first fault: an offset or id out of range, a weight that is not finite, or an arc
/// without a mirror image of the same weight, bit for bit.
PAIRUP_API void validate(const GraphView& graph);

}  // namespace pairup
