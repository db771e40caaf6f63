// The paper's node. It knows nothing of threads or mailboxes: messages come in one at a time, late and in any order,
// and go out into a list.
#pragma once

#include <algorithm>
#include <cstdint>
#include <pairup/match.hpp>
#include <span>
#include <vector>

#include "engines/protocol/neighbourhoods.hpp"
#include "runtime/buffer.hpp"

namespace pairup::engines::protocol {

/// What a node has heard from a neighbour. All but the dropped are live.
enum class Standing : std::uint8_t { silent, asking, dropped };

/// What the nodes remember between messages. Each touches only its own entries, and sets them up as it starts.
struct PeerStates {
  explicit PeerStates(const GraphView& view)
      : standings(view.arc_count()), choices(view.node_count()), mates(view.node_count()) {}

  runtime::Buffer<Standing> standings;
  runtime::Buffer<Port> choices;  ///< The candidate's place among the preferences; their end once the node has stopped.
  runtime::Buffer<Node> mates;
};

class Peer {
 public:
  Peer(Node self, const Neighbourhoods& known, PeerStates& states, std::vector<Message>& outbox)
      : self_(self),
        neighbours_(known.neighbours(self)),
        preferences_(known.preferences(self)),
        standings_(states.standings.data() + known.first_arc(self), neighbours_.size()),
        choice_(states.choices[self]),
        mate_(states.mates[self]),
        outbox_(outbox) {}

  /// 1. At the start it sends REQUEST to its candidate, the heaviest live neighbour.
  void start() {
    std::ranges::fill(standings_, Standing::silent);
    choice_ = 0;
    mate_ = unmatched;
    ask_heaviest_live();
  }

  void receive(Message::Kind kind, Port sender) {
    if (stopped()) return;
    if (kind == Message::Kind::request) {
      // 2. On REQUEST it notes the sender.
      standings_[sender] = Standing::asking;
    } else {
      // 3. On DROP it strikes the sender out. If that was its candidate, it asks the next.
      standings_[sender] = Standing::dropped;
      if (sender == candidate()) ask_heaviest_live();
    }
    if (!stopped() && standings_[candidate()] == Standing::asking) pair_up();
  }

  [[nodiscard]] bool stopped() const { return choice_ == preferences_.size(); }

 private:
  /// 4. Once its candidate has asked it, the two are a pair. It sends DROP to its other live neighbours and stops.
  void pair_up() {
    const Port partner = candidate();
    mate_ = neighbours_[partner];
    for (Port port = 0; port < neighbours_.size(); ++port) {
      if (port != partner && live(port)) send(Message::Kind::drop, port);
    }
    choice_ = static_cast<Port>(preferences_.size());
  }

  /// 5. With no live neighbour left it stops alone.
  void ask_heaviest_live() {
    while (!stopped() && !live(candidate())) ++choice_;
    if (!stopped()) send(Message::Kind::request, candidate());
  }

  [[nodiscard]] Port candidate() const { return preferences_[choice_]; }
  [[nodiscard]] bool live(Port port) const { return standings_[port] != Standing::dropped; }
  void send(Message::Kind kind, Port port) { outbox_.push_back({kind, self_, neighbours_[port]}); }

  Node self_;
  std::span<const Node> neighbours_;
  std::span<const Port> preferences_;
  std::span<Standing> standings_;
  Port& choice_;
  Node& mate_;
  std::vector<Message>& outbox_;
};

}  // namespace pairup::engines::protocol
