// Opens the public classes to the library's own code.
#pragma once

#include <memory>
#include <pairup/assign.hpp>
#include <pairup/check.hpp>
#include <pairup/graph.hpp>
#include <pairup/match.hpp>
#include <utility>

#include "runtime/buffer.hpp"

namespace pairup::detail {

struct Access {
  static const Array& offsets(const GraphView& graph) { return graph.offsets_; }
  static const Array& targets(const GraphView& graph) { return graph.targets_; }
  static const Array& weights(const GraphView& graph) { return graph.weights_; }

  static GraphView view(Array offsets, Array targets, Array weights) { return {offsets, targets, weights}; }

  static const Array& values(const MatrixView& matrix) { return matrix.values_; }
  static MatrixView matrix(Array values, std::size_t rows, std::size_t columns) { return {rows, columns, values}; }

  /// `storage` keeps the arrays of `view` alive.
  static Graph graph(const GraphView& view, std::shared_ptr<const void> storage) { return {view, std::move(storage)}; }

  static Matching matching(runtime::Buffer<Node> mates, std::size_t pairs, double weight, const Stats& stats) {
    Matching result;
    result.node_count_ = mates.size();
    result.mates_ = std::move(mates).share();
    result.size_ = pairs;
    result.weight_ = weight;
    result.stats_ = stats;
    return result;
  }

  /// Null in a certificate that was made empty.
  static const Proof* proof(const Certificate& certificate) { return certificate.proof_.get(); }
  static Certificate certificate(std::shared_ptr<const Proof> proof) { return Certificate(std::move(proof)); }
};

}  // namespace pairup::detail
