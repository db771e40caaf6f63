// The matching while it is being improved.
#pragma once

#include <span>

#include "pricing/prices.hpp"
#include "pricing/rows.hpp"
#include "runtime/buffer.hpp"

namespace pairup::improver {

using pricing::Prices;
using pricing::Rows;

/// Whether trading `removed` for `added` is a gain in the real weights too, however they were rounded to floats.
inline bool surely_gains(double added, double removed) { return added > removed * (1 + 0x1p-22) + 0x1p-46; }

/// An edge that is to be paired.
struct Link {
  Node one, other;
  float weight;
};

class Pairing {
 public:
  /// Throws Error unless the mates are joined by edges that may be paired.
  Pairing(const Rows& rows, std::span<const Node> mates);

  [[nodiscard]] Node mate(Node node) const { return seats_[node].mate; }
  [[nodiscard]] bool is_free(Node node) const { return mate(node) == unmatched; }

  /// The weight of the node's pair, or 0.
  [[nodiscard]] float held(Node node) const { return seats_[node].weight; }

  [[nodiscard]] double weight() const { return weight_; }

  /// Pairs the two ends, and frees their former mates.
  void join(const Link& link) {
    part(link.one);
    part(link.other);
    seats_[link.one] = {link.other, link.weight};
    seats_[link.other] = {link.one, link.weight};
    weight_ += link.weight;
  }

 private:
  struct Seat {
    Node mate;
    float weight;
  };

  void part(Node node) {
    if (is_free(node)) return;
    weight_ -= held(node);
    seats_[mate(node)] = {unmatched, 0};
    seats_[node] = {unmatched, 0};
  }

  runtime::Buffer<Seat> seats_;
  double weight_ = 0;
};

/// Leaves no edge between two free nodes, however light.
void pair_leftovers(const Rows& rows, Pairing& pairing);

}  // namespace pairup::improver
