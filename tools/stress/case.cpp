#include "stress/case.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace pairup::stress {
namespace {

/// Mostly a few, which meet more often and cost less than many.
int draw_threads(Dice& dice) {
  const auto most = dice.pick<std::uint32_t>({2, 2, 2, 3, 3, 3, 4, 4, 4, 4, 6, 6, 8, 8, 16, most_drawn_threads});
  return 2 + static_cast<int>(dice.below(most - 1));
}

engines::mailbox::Tuning draw_mailbox(Dice& dice) {
  engines::mailbox::Tuning tuning;
  tuning.block = dice.size(4);
  return tuning;
}

Subject draw_subject(Dice& dice, std::string_view name) {
  // improve() forks hundreds of times in a call, so one of its cases costs as much as many others.
  const std::string_view drawn = dice.one_in(64) ? "improve" : dice.one_in(4) ? "protocol" : "mailbox";
  if (name.empty()) name = drawn;
  if (name == "mailbox") return draw_mailbox(dice);
  if (name == "protocol") return TracedProtocol{{.block = dice.size(3), .batch = dice.size(3)}, dice.one_in(2)};
  if (name == "improve") return improver::Tuning{.block = 1 + dice.size(6)};
  throw Error(fmt::format("cannot stress \"{}\"; choose mailbox, protocol or improve", name));
}

}  // namespace

Case draw_case(std::uint64_t seed, const Plan& plan) {
  Dice dice(seed);
  Case drawn{.seed = seed, .next_seed = dice.bits(), .threads = draw_threads(dice)};
  if (plan.threads != 0) drawn.threads = plan.threads;
  drawn.pace = dice.one_in(16) ? Pace::on_tbb : dice.one_in(3) ? Pace::free : Pace::in_turns;

  drawn.subject = draw_subject(dice, plan.engine);
  const bool improves = std::holds_alternative<improver::Tuning>(drawn.subject);
  drawn.order = dice.pick({Order::heaviest, Order::heaviest, Order::magnitude, Order::lightest});
  if (improves && drawn.order == Order::lightest) drawn.order = Order::heaviest;

  // Threads that are not made to take turns need more work to meet at all.
  const Node least_nodes = drawn.pace == Pace::in_turns ? 2 : 12;
  const std::uint32_t size_bits = improves ? 4 : drawn.pace == Pace::on_tbb || dice.one_in(8) ? 9 : 6;
  drawn.input = draw_contended(dice, least_nodes + dice.size(size_bits));

  // A few disturbances, or some dozens, however large the graph.
  const Node accesses = 8 * drawn.input.graph.node_count() * (improves ? 8 : 1);
  drawn.disturbance = {.seed = dice.bits(),
                       .in_turns = drawn.pace == Pace::in_turns,
                       .odds = 2 + accesses / dice.size(6),
                       .most_under_way = dice.one_in(8) ? static_cast<int>(dice.size(2)) : drawn.threads};
  if (drawn.pace != Pace::on_tbb && dice.one_in(32)) drawn.cancel_at = dice.below(accesses / 2);
  return drawn;
}

std::string describe(const Case& drawn) {
  constexpr std::array order_names{"heaviest", "magnitude", "lightest"};
  return fmt::format("{}, {} threads {}; {}; order {}", subject_names[drawn.subject.index()], drawn.threads,
                     pace_names[static_cast<std::size_t>(drawn.pace)], drawn.input.description,
                     order_names[static_cast<std::size_t>(drawn.order)]);
}

}  // namespace pairup::stress
