// What every plan works with: the lanes' handlers, and the mailboxes that they share.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engines/mailbox/handler/handler.hpp"
#include "engines/mailbox/plans/outlook.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::mailbox {

/// What is left for other processes, or for other regions.
struct Outgoing {
  std::vector<Request> requests;
  std::vector<Node> dropped;
};

class Crew {
 public:
  /// The arguments must outlive it.
  Crew(const Rows& graph_rows, const MailboxArrays& mailboxes, runtime::Team& lanes, const Tuning& thresholds,
       const Outlook& sampled);

  /// A lane's handler, for a fork in which every lane may post anywhere.
  Handler& handler(int lane);

  /// For a fork in which each lane keeps to its territory.
  Handler& handler(int lane, Territory territory);

  /// Empties some mailboxes. Throws UnsoundRows unless their rows' offsets rise, on which every kernel then relies.
  void open(Range nodes) const;
  void open_all() const;

  /// Cuts the own nodes into blocks of about equal work, several for each lane.
  [[nodiscard]] std::vector<Node> blocks() const;

  /// The first own node before which there is this share of the work. Safe before open().
  [[nodiscard]] Node cut_at(double share) const;

  /// Calls body(range) on each batch of these nodes.
  template <class Body>
  void for_batches(std::size_t first, std::size_t last, Body body) const {
    for (; first < last; first += batch)
      body(Range{static_cast<Node>(first), static_cast<Node>(std::min(last, first + batch))});
  }

  /// Has these nodes, whose rows are sound, ask again, and returns when no node is dropped. The list is used up.
  void settle(std::span<Node> dropped);

  [[nodiscard]] Outgoing take_outgoing();

  const Rows& rows;
  const MailboxArrays& arrays;
  runtime::Team& team;
  const Tuning& tuning;
  const Outlook outlook;
  const std::size_t batch;

 private:
  Handler& handler_of(int lane);

  Shortlists shortlists_;
  std::vector<std::unique_ptr<Handler>> handlers_;
};

}  // namespace pairup::engines::mailbox
