// A message on its way, and once it has arrived.
#pragma once

#include <atomic>
#include <cstdint>
#include <pairup/graph.hpp>

#include "graph/csr.hpp"

namespace pairup::engines::protocol {

/// A node's own number for one of its arcs, from 0 to below its degree.
using Port = std::uint32_t;

inline constexpr Port no_port = UINT32_MAX;

/// What has come through a port. A neighbour is live until it sends DROP.
enum class Letter : std::uint8_t { none, request, drop };

/// Holds a Letter. There is one for each arc, since an arc carries at most one message.
using Slot = std::uint8_t;

/// Relaxed: a letter says all there is to say, and one that is missed is only late.
inline Letter glance_at(Slot& slot) {
  return static_cast<Letter>(std::atomic_ref(slot).load(std::memory_order_relaxed));
}

struct Envelope {
  graph::Arc slot;  ///< The receiver's arc back to the sender.
  Node to;
  Letter letter;
};

/// By port.
struct Row {
  const Node* neighbours;
  const graph::Arc* reverse_arcs;
  Port size;
};

}  // namespace pairup::engines::protocol
