// One run of the engine: which lane handles which nodes, and when.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engines/mailbox/handler.hpp"
#include "engines/mailbox/plan.hpp"
#include "engines/mailbox/tuning.hpp"
#include "runtime/buffer.hpp"
#include "runtime/ready_queue.hpp"
#include "runtime/team.hpp"

namespace pairup::engines::mailbox {

/// What is left for other processes when no node of this one has anything to do. Empty if all nodes are its own.
struct Outgoing {
  std::vector<Request> requests;
  std::vector<Node> dropped;
};

template <class Schedule>
class Run {
 public:
  /// The arguments must outlive the run.
  Run(const Rows& rows, const Outlook& outlook, const MailboxArrays& arrays, runtime::Team& team, const Tuning& tuning);

  /// Clears the mailboxes, starts every own node, and returns when none has anything to do.
  void start();

  /// The same where the rests hold mates, paired for good at this score, and only the `free` nodes are to ask.
  void start_from_pairs(Score score, std::span<const Node> free);

  /// Takes up again with these own nodes, which were dropped.
  void resume(std::span<const Node> dropped);

  [[nodiscard]] Outgoing take_outgoing();

  [[nodiscard]] Mailboxes<Schedule> mailboxes() const { return {arrays_, rows_.scale.keys_are_exact()}; }

 private:
  struct Lane;
  using Queue = runtime::ReadyQueue<Schedule>;

  Lane& lane(int index, Range targets, bool alone);
  [[nodiscard]] Range block_at(std::size_t begin, std::size_t size) const;

  void start_in_regions();
  void start_in_turns();
  void start_in_waves();
  void start_heavy_first();

  void start_block(Lane& lane, Range nodes);
  void ask_again(Lane& lane, std::span<const Node> nodes);
  void run_wave(Lane& lane);
  void settle_alone(Lane& lane);
  void settle_together(Lane& lane, Queue& queue, std::size_t units);

  const Rows& rows_;
  const MailboxArrays& arrays_;
  runtime::Team& team_;
  const Tuning& tuning_;
  const Outlook outlook_;
  const std::size_t batch_;
  Shortlists shortlists_;
  std::vector<std::shared_ptr<Lane>> lanes_;
};

extern template class Run<runtime::Unobserved>;
extern template class Run<runtime::Observed>;

}  // namespace pairup::engines::mailbox
