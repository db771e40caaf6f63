// What a node does, for a batch of nodes at a time:
//
//   start():      it asks its heaviest neighbour.
//   post():       the neighbour keeps the better of that request and the one it holds, and drops the other.
//   ask_again():  a node that was dropped asks the heaviest neighbour that would keep it, or stops if there is none.
//
// When no dropped node is left, each node holds the request of the one that holds its own, and those two are a pair.
// Dropping as soon as a better request comes, rather than on pairing, is Manne and Halappanavar's idea in Suitor.
#pragma once

#include <span>

#include "engines/mailbox/choices.hpp"
#include "engines/mailbox/courier.hpp"
#include "engines/mailbox/scanner.hpp"

namespace pairup::engines::mailbox {

/// One lane's. A node is in one place at a time: in a mailbox, or with one lane, or in the ready queue.
/// Each call takes at most `most_rows` nodes, and leaves in `dropped` those that it has made to ask again.
template <class Schedule>
class Handler : public Courier<Schedule> {
 public:
  Handler(const Rows& rows, Mailboxes<Schedule> mailboxes, Shortlists& shortlists)
      : Courier<Schedule>(mailboxes), rows_(rows), scanner_(rows, mailboxes, shortlists) {}

  /// Returns what the nodes asked.
  const Requests& start(Range nodes) {
    requests_.size = 0;
    if (!rows_.first_choices(nodes.first, nodes.last, requests_)) throw UnsoundRows();
    this->post_all(requests_);
    return requests_;
  }

  void ask_again(std::span<const Node> nodes) {
    const Reach& now = this->reach;
    for (std::span<const Scan> scans = scanner_.plan(nodes, now.far, all_have_asked); !scans.empty();) {
      requests_.size = 0;
      scans = scans.subspan(rows_.sift(scans, requests_));
      if (now.in_turn) {
        choose_in_turn(requests_, this->mailboxes(), [this](Request best) { this->post(best); });
      } else {
        strike_refused(requests_, this->mailboxes(), now.far);
        keep_best_of_each(requests_, this->mailboxes());
        this->post_all(requests_);
      }
    }
    for (const Node node : scanner_.long_rows()) {
      if (const std::optional<Request> best = scanner_.best_on_shortlist(node, requests_)) this->post(*best);
    }
  }

  bool all_have_asked = false;  ///< No node comes to ask_again() without having been dropped.

 private:
  const Rows& rows_;
  Scanner<Schedule> scanner_;
  Requests requests_;
};

}  // namespace pairup::engines::mailbox
