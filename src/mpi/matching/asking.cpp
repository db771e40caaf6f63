#include "mpi/matching/asking.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "engines/mailbox/plans/plans.hpp"

namespace pairup::mpi {
namespace {

/// The lanes choose for this many batches each before their requests are posted, which pays for the fork.
constexpr std::size_t batches_per_lane = 4;

/// A wave takes at most this many rounds. More would keep the copies fresher, but each makes the ranks wait.
constexpr std::size_t steps_per_wave = 8;

/// The same for a first wave in a seed's tie order. These are a first choice, and have not been tuned.
constexpr std::size_t steps_per_neighbour = 4, most_steps_in_tie_order = 512;

}  // namespace

std::vector<int> find_subscribers(const Part& part) {
  // So many arcs, spread evenly, show each share of the arcs to within a few in a hundred.
  constexpr graph::Arc most_samples = 1024;
  const graph::Arc arcs = part.rows.graph.arc_count(), samples = std::min(arcs, most_samples);
  std::vector<graph::Arc> hits(static_cast<std::size_t>(part.ranks.size()));
  graph::visit_rows(part.block.rows(), [&](const auto* /*offsets*/, const auto* targets) {
    for (graph::Arc taken = 0; taken < samples; ++taken) {
      const Node target = targets[taken * arcs / samples];
      if (target < part.block.node_count()) ++hits[static_cast<std::size_t>(part.block.owner_of(target))];
    }
  });
  // Each notice costs the rank that gets it a cache miss, and saves work only if it has a neighbour of that node. So a
  // rank must have a large share of the arcs, which also bounds the count of subscribers.
  constexpr graph::Arc most_subscribers = 12;
  std::vector<int> subscribers;
  for (int rank = 0; rank < part.ranks.size(); ++rank) {
    const bool has_many = hits[static_cast<std::size_t>(rank)] * most_subscribers > samples;
    if (has_many && rank != part.ranks.self()) subscribers.push_back(rank);
  }
  return subscribers;
}

void Asking::start_after_plan() {
  post_held_back();
  ask_until_done();
}

void Asking::start_in_waves() {
  in_waves_ = true;
  crew_.open_all();
  if (!crew_.strategy.one_by_one) return ask_first_choices();
  // First choices would collide, so the first wave is all the nodes, in the order in which they win ties.
  for (LocalNode position = 0; position < part_.ids.size(); ++position) {
    const LocalNode node = part_.rows.precedence.node_at(position);
    if (part_.ids.own().contains(node)) wave_.push_back(node);
  }
  // With a seed, the ranks' nodes are mingled in that order. A node that asks before one that goes before it is likely
  // to be dropped, and to drop others in turn. The more neighbours it has, the more likely that is.
  if (part_.rows.precedence.seeded()) {
    const std::size_t mean_degree = part_.block.arc_count() / part_.block.node_count();
    steps_in_tie_order_ = std::clamp(steps_per_neighbour * mean_degree, steps_per_wave, most_steps_in_tie_order);
  }
  go_on();
}

void Asking::go_on() {
  ask_blocked();
  in_waves_ ? ask_part_of_wave() : ask_until_done();
}

Progress Asking::take_progress() {
  return {std::exchange(arcs_read_, 0), wave_.size() - asked_ + office_.dropped.size() + office_.blocked.size()};
}

void Asking::post_held_back() {
  crew_.take_held_back([this](std::span<const mailbox::Request> requests) { office_.post(requests); });
}

template <class Choose>
void Asking::choose_and_post(std::size_t count, Choose choose) {
  const auto lanes = static_cast<std::size_t>(part_.team.size());
  // Where choices collide, each should be posted soon after it is made.
  const std::size_t batch =
      crew_.strategy.one_by_one ? std::min(crew_.batch, engines::mailbox::longest_batch_in_order) : crew_.batch;
  const std::size_t together = lanes == 1 ? batch : batch * batches_per_lane * lanes;
  for (std::size_t first = 0; first < count; first += together) {
    part_.team.for_blocks(std::min(together, count - first), batch, [&](std::size_t begin, std::size_t end, int lane) {
      choose(crew_.handler(lane, mailbox::Territory::none()), first + begin, first + end);
    });
    post_held_back();
  }
}

void Asking::ask_first_choices() {
  const LocalRange own = part_.ids.own();
  if (crew_.strategy.long_rows) first_keys_ = runtime::Buffer<std::uint32_t>(own.last);
  choose_and_post(own.size(), [&](mailbox::Handler& handler, LocalNode begin, LocalNode end) {
    // With a seed, a node whose heaviest edges tie needs a closer look.
    std::vector<LocalNode> tied;
    handler.ask_first({own.first + begin, own.first + end}, tied, first_keys_.span());
    handler.ask_until_done(tied);
  });
}

/// The handlers hold every request back, so they drop nobody themselves.
void Asking::ask_once(std::span<LocalNode> nodes) {
  const mailbox::Strategy& strategy = crew_.strategy;
  // Overlapping the cache misses pays only if the mailboxes cause most of them.
  const bool waits_for_mailboxes =
      in_waves_ && !strategy.one_by_one && !strategy.cached && !strategy.long_rows && nodes.size() >= crew_.batch;
  choose_and_post(nodes.size(), [&](mailbox::Handler& handler, std::size_t begin, std::size_t end) {
    std::vector<LocalNode> none;
    const std::span batch = nodes.subspan(begin, end - begin);
    waits_for_mailboxes ? handler.ask_again(batch, none) : handler.ask_until_done(batch);
  });
  arcs_read_ += nodes.size() * mailbox::arcs_in_node;
}

void Asking::ask_until_done() {
  while (!office_.dropped.empty()) {
    spare_.clear();
    spare_.swap(office_.dropped);
    ask_once(spare_);
  }
}

/// This reads whole rows, with no shortlist. So it is done once a round, and a node that is blocked again waits.
void Asking::ask_blocked() {
  for (const LocalNode node : std::exchange(office_.blocked, {})) {
    part_.team.checkpoint();
    const mailbox::Request request = office_.choose_past_ties(node);
    if (request.head != 0) office_.post(std::span(&request, 1));
    arcs_read_ += mailbox::arcs_in_node + part_.rows.degree(node);
  }
}

/// Where in the wave this round's asking ends.
std::size_t Asking::end_of_step() {
  if (steps_in_tie_order_ == 0) {
    return std::min(wave_.size(), asked_ + std::max(part_.tuning.step, wave_.size() / steps_per_wave + 1));
  }
  // The ranks know much the same nodes, so the same share of the positions keeps them abreast.
  positions_done_ += (part_.ids.size() - positions_done_) / steps_in_tie_order_--;
  const auto is_due = [&](LocalNode node) { return part_.rows.precedence.position_of(node) < positions_done_; };
  return static_cast<std::size_t>(std::ranges::partition_point(wave_, is_due) - wave_.begin());
}

void Asking::ask_part_of_wave() {
  const mailbox::Strategy& strategy = crew_.strategy;
  // A node that asks late has more to rule out by. But if rows are long or choices collide, the order of the wave
  // matters more, and a node that is dropped belongs near its front.
  const bool follows_drops = strategy.long_rows || strategy.one_by_one;
  if (asked_ == wave_.size()) {
    if (office_.dropped.size() <= part_.tuning.step) return ask_until_done();
    wave_ = std::exchange(office_.dropped, {});
    asked_ = steps_in_tie_order_ = 0;
    mailbox::order_wave(crew_, wave_, spare_, first_keys_.span());
  }
  const std::size_t end = end_of_step();
  if (follows_drops) ask_until_done();
  while (asked_ < end) {
    const std::size_t count = follows_drops
                                  ? std::min(end - asked_, crew_.batch * static_cast<std::size_t>(part_.team.size()))
                                  : end - asked_;
    ask_once(std::span(wave_).subspan(asked_, count));
    asked_ += count;
    if (follows_drops) ask_until_done();
  }
}

}  // namespace pairup::mpi
