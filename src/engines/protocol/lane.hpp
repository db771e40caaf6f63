// One thread's share of the protocol: it starts nodes, runs those that have mail, and posts what they send.
#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "engines/protocol/mailboxes.hpp"
#include "engines/protocol/neighbourhoods.hpp"
#include "engines/protocol/peer.hpp"
#include "engines/protocol/protocol.hpp"
#include "runtime/ready_queue.hpp"

namespace pairup::engines::protocol {

/// A message went to a node that does not know its sender.
struct OneSidedEdge : std::exception {};

/// What the lanes share.
template <class Schedule>
struct Network {
  const runtime::Team& team;
  const Tuning& tuning;
  const Trace& trace;
  const Neighbourhoods& known;
  PeerStates& states;
  Mailboxes<Schedule> mailboxes;
  runtime::ReadyQueue<Schedule> ready;  ///< Begins with a unit for each node, which the lane that starts it finishes.
  alignas(runtime::cache_line) std::size_t next_to_start = 0;
  std::mutex tracing{};
};

template <class Schedule>
class Lane {
 public:
  explicit Lane(Network<Schedule>& network) : net_(network) {}

  /// Returns when every message has arrived, with the counts of those that this lane received.
  Stats run() {
    const std::size_t nodes = net_.states.mates.size();
    const std::size_t block = net_.tuning.block;
    for (std::size_t first; (first = net_.team.deal(net_.next_to_start, block)) < nodes;) {
      const std::size_t last = std::min(nodes, first + block);
      for (auto node = static_cast<Node>(first); node < last; ++node) {
        peer(node).start();
        handle(node);
      }
      settle(last - first);
    }
    std::vector<Node> taken(net_.tuning.batch);
    while (const std::size_t count = net_.ready.take(taken, net_.team)) {
      handle_all(std::span(taken).first(count));
      settle(count);
    }
    return received_;
  }

 private:
  Peer peer(Node node) { return {node, net_.known, net_.states, outbox_}; }

  void handle(Node node) {
    Peer receiver = peer(node);
    net_.mailboxes.drain(node, [&](Message::Kind kind, Port sender) {
      ++(kind == Message::Kind::request ? received_.requests : received_.drops);
      receiver.receive(kind, sender);
    });
    if (outbox_.size() >= net_.tuning.batch) post_outbox();
  }

  void handle_all(std::span<const Node> nodes) {
    for (const Node node : nodes) {
      net_.known.prefetch_row(node);
      net_.mailboxes.prefetch_top(node);
      __builtin_prefetch(&net_.states.choices[node]);
    }
    for (const Node node : nodes) handle(node);
  }

  /// Finishes `units`, but first all that they caused and that was too little to share. So a chain needs no queue.
  void settle(std::size_t units) {
    for (post_outbox(); !woken_.empty(); post_outbox()) {
      running_.clear();
      running_.swap(woken_);
      handle_all(running_);
    }
    net_.ready.finish(units);
  }

  void post_outbox() {
    net_.team.checkpoint();
    // Before the posts, so that a trace shows each message ahead of all that it causes.
    if (net_.trace) trace_outbox();
    find_ports();
    for (std::size_t index = 0; index < outbox_.size(); ++index) {
      const Message& message = outbox_[index];
      if (net_.mailboxes.post(message.to, ports_[index], message.kind)) wake(message.to);
    }
    outbox_.clear();
  }

  void wake(Node node) {
    woken_.push_back(node);
    if (woken_.size() < net_.tuning.batch) return;
    net_.ready.push(woken_);
    woken_.clear();
  }

  /// In passes, so that the cache misses of many messages overlap. An atomic update would wait for each in turn.
  void find_ports() {
    for (const Message& message : outbox_) {
      net_.known.prefetch_row(message.to);
      net_.mailboxes.prefetch_top(message.to);
    }
    for (const Message& message : outbox_) net_.known.prefetch_neighbours(message.to);
    ports_.clear();
    for (const Message& message : outbox_) {
      const std::optional<Port> port = net_.known.port_of(message.to, message.from);
      if (!port) throw OneSidedEdge();
      net_.mailboxes.prefetch_slot(message.to, *port);
      ports_.push_back(*port);
    }
  }

  void trace_outbox() {
    const std::lock_guard one_at_a_time(net_.tracing);
    for (const Message& message : outbox_) net_.trace(message);
  }

  Network<Schedule>& net_;
  std::vector<Message> outbox_;
  std::vector<Port> ports_;  ///< For each message of the outbox, where it enters its receiver.
  std::vector<Node> woken_;  ///< Nodes that this lane owns and has yet to run or share.
  std::vector<Node> running_;
  Stats received_;
};

}  // namespace pairup::engines::protocol
