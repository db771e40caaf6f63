// The row kernels: all of the engine that knows the graph's types. They read only the graph, never a mailbox.
#pragma once

#include <cstddef>
#include <pairup/error.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "engines/mailbox/request.hpp"
#include "engines/mailbox/scale.hpp"
#include "graph/csr.hpp"
#include "runtime/prefetch.hpp"

namespace pairup::engines::mailbox {

/// Arcs of one node that are to be looked through.
struct Scan {
  graph::Arc begin;
  Score floor;
  // Whole words, which a vector can be filled from in one instruction.
  std::uint64_t length;  ///< At most Requests::capacity.
  std::uint64_t node;
};

/// The most rows that first_choices() takes at once.
inline constexpr std::size_t most_rows = 512;

/// For a lane to throw when a kernel returns false. Finding the words for the fault takes a pass of its own.
struct UnsoundRows : Error {
  UnsoundRows() : Error("the graph has a bad offset, id or weight") {}
};

class Rows;

struct Kernels {
  bool (*first_choices)(const Rows&, Node, Node, Requests&);
  std::size_t (*sift)(const Rows&, std::span<const Scan>, Requests&);
  bool (*mark)(const Rows&, graph::Arc, graph::Arc, Score, std::uint8_t*);
};

/// The names of the kernels that this CPU runs, the fastest first and "portable" last.
std::vector<std::string_view> instruction_sets();

class Rows {
 public:
  /// `instruction_set` is one of instruction_sets(), or empty for the fastest.
  /// The view's targets are read less `least_id`, so that a block of a larger graph's rows needs no copy.
  Rows(const GraphView& view, const Scale& weight_scale, std::string_view instruction_set, std::uint64_t least_id = 0);

  /// Appends the request that each of these nodes would send first, if it has one.
  /// Returns false if their rows hold a bad offset, id or weight.
  [[nodiscard]] bool first_choices(Node first, Node last, Requests& out) const {
    return kernels_.first_choices(*this, first, last, out);
  }

  /// Appends a request for each arc, loops apart, that scores at least its scan's floor.
  /// Stops before a scan that might not fit, and returns how many it has done.
  std::size_t sift(std::span<const Scan> scans, Requests& out) const { return kernels_.sift(*this, scans, out); }

  /// Writes two bits an arc, from the lowest of each byte: 1 if it has this score, 2 if it has a higher one.
  /// Returns false if the arcs hold a bad id or weight.
  [[nodiscard]] bool mark(graph::Arc begin, graph::Arc end, Score score, std::uint8_t* marks) const {
    return kernels_.mark(*this, begin, end, score, marks);
  }

  [[nodiscard]] std::uintptr_t target_address(graph::Arc arc) const { return targets_ + arc * target_size_; }
  [[nodiscard]] std::uintptr_t weight_address(graph::Arc arc) const { return weights_ + arc * weight_size_; }

  /// The graph with its types restored; `Csr` must be the one that graph::visit() gives.
  template <class Csr>
  [[nodiscard]] Csr typed() const {
    Csr csr{graph.node_count(),
            graph.arc_count(),
            offsets,
            static_cast<const typename Csr::Target*>(detail::Access::targets(graph).data),
            {}};
    if constexpr (Csr::weighted) {
      csr.weights = static_cast<const typename Csr::Weight*>(detail::Access::weights(graph).data);
    }
    return csr;
  }

  const GraphView graph;
  const graph::Offsets offsets;
  const Scale scale;
  const std::uint64_t first_id;
  /// The vector kernels leave to these the last few rows, where a whole vector would run past the arrays.
  const Kernels portable;

 private:
  Kernels kernels_;
  std::uintptr_t targets_, weights_;
  std::size_t target_size_, weight_size_;
};

Kernels portable_kernels(const GraphView& graph);

/// One build of the vector kernels.
struct VectorKernels {
  std::string_view name;
  Kernels (*for_graph)(const GraphView&, Order);
};

/// Those that this CPU runs, the fastest first.
std::span<const VectorKernels> vector_kernels();

}  // namespace pairup::engines::mailbox
