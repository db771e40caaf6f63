// What a node does:
//
//   1. It sends a REQUEST to the heaviest neighbour that would accept it, or stops if there is none.
//   2. That neighbour's mailbox keeps the better of this request and the one it holds. The other is a DROP.
//   3. A node that is dropped goes back to 1.
//
// When no dropped node is left, each node holds the request of the one that holds its own, and those two are a pair.
// Dropping as soon as a better request comes, rather than on pairing, is Manne and Halappanavar's idea in Suitor.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "engines/mailbox/handler/shortlists.hpp"
#include "engines/mailbox/kernels/kernels.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::mailbox {

/// One lane's. A node is in one place at a time: in a mailbox, or with one lane, or in the ready queue.
class alignas(runtime::cache_line) Handler {
 public:
  /// Where edges are often `tied`, neighbours would choose alike, so each posts before the next chooses.
  Handler(const Rows& rows, const MailboxArrays& arrays, Shortlists& shortlists, const runtime::Team& team, bool tied);

  /// From now on other lanes may post to the same mailboxes, as at first.
  void share() { courier_ = Courier(courier_.arrays(), held_back); }

  /// From now on no other lane posts to these mailboxes, and requests to any others wait in `held_back`.
  void hold(Territory territory) { courier_ = Courier(courier_.arrays(), held_back, territory); }

  /// These own nodes ask, and then each that is dropped, until none is. Their rows must have been checked, and their
  /// list is used up. For near mailboxes.
  void settle(std::span<Node> nodes);

  /// With no seed: up to `most_rows` nodes ask their heaviest neighbours, which checks their rows. Those that are
  /// dropped are added to `dropped`. Any `keys` get that of each request by its asker, and pass on with the node.
  void ask_first(Range nodes, std::vector<Node>& dropped, std::span<std::uint32_t> keys = {});

  /// The same for nodes that were dropped, and far mailboxes: each asks the heaviest neighbour that would accept it.
  void ask_again(std::span<const Node> nodes, std::vector<Node>& dropped);

  std::vector<Node> dropped_abroad;  ///< Nodes of other processes.
  std::vector<Request> held_back;

 private:
  template <class Use>
  auto with_mailboxes(Use use) const;

  std::size_t ask(std::span<Node> nodes);
  std::size_t keep_plain(std::span<Node> nodes);
  void deliver(std::vector<Node>& dropped);
  [[nodiscard]] bool counts_scans() const { return allowance_ <= 0; }
  /// Returns the node that is dropped, or unmatched.
  Node ask_from_shortlist(Node node);

  const Rows& rows_;
  Shortlists& shortlists_;
  const runtime::Team& team_;
  Courier courier_;
  bool tied_;
  std::int64_t allowance_;  // the arcs that it may yet read before it counts how often each long row is
  std::deque<Shortlist> store_;
  Requests requests_;
};

}  // namespace pairup::engines::mailbox
