// Delivers one lane's requests, and keeps the drops that come of them.
#pragma once

#include <array>
#include <vector>

#include "engines/mailbox/choices.hpp"
#include "engines/mailbox/mailboxes.hpp"
#include "engines/mailbox/rows.hpp"

namespace pairup::engines::mailbox {

/// How a lane may post for now.
struct Reach {
  Range targets;  ///< Requests to any other node are held back.
  bool alone;     ///< No other lane posts to these.
  bool far;       ///< Neighbours are far apart in memory, so their mailboxes are worth a prefetch.
  bool in_turn;   ///< Each node posts before the next chooses, as the nodes of a batch would often choose alike.
};

template <class Schedule>
class Courier {
 public:
  explicit Courier(Mailboxes<Schedule> mailboxes) : mailboxes_(mailboxes) {}

  [[nodiscard]] Mailboxes<Schedule> mailboxes() const { return mailboxes_; }

  void post(Request request) {
    if (!reach.targets.contains(request.target())) return hold_back(request);
    const std::uint64_t loser = reach.alone ? mailboxes_.post_alone(request) : mailboxes_.post(request);
    if (loser != 0) dropped.push_back(node_in(loser));
  }

  /// As post() on each of at most `most_rows`, with no branch on whether anyone is dropped.
  void post_all(const Requests& batch) {
    using Boxes = Mailboxes<Schedule>;
    if (!reach.alone) return post_all<&Boxes::post>(batch);
    mailboxes_.keys_are_exact() ? post_all<&Boxes::post_exact_alone>(batch) : post_all<&Boxes::post_alone>(batch);
  }

  [[gnu::cold, gnu::noinline]] void hold_back(Request request) { held_back.push_back(request); }

  Reach reach{};
  std::vector<Node> dropped;       ///< Nodes that have to ask again.
  std::vector<Request> held_back;  ///< Requests beyond reach.

 private:
  template <auto deliver>
  [[gnu::noinline]] void post_all(const Requests& batch) {
    const Mailboxes<Schedule> boxes = mailboxes_;
    const Range targets = reach.targets;
    std::array<Node, most_rows> losers;
    std::size_t count = 0;
    for_each_request(batch, boxes, reach.far, [&](Request request) {
      if (!targets.contains(request.target())) [[unlikely]] {
        return hold_back(request);
      }
      const std::uint64_t loser = (boxes.*deliver)(request);
      losers[count] = node_in(loser);
      count += loser != 0;
    });
    dropped.insert(dropped.end(), losers.begin(), losers.begin() + count);
  }

  Mailboxes<Schedule> mailboxes_;
};

}  // namespace pairup::engines::mailbox
