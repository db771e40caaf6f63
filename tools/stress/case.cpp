#include "stress/case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "engines/mailbox/kernels/kernels.hpp"
#include "wording/errors.hpp"

namespace pairup::stress {
namespace {

/// Mostly a few, which meet more often and cost less than many.
int draw_threads(Dice& dice) {
  const auto most = dice.pick<std::uint32_t>({2, 2, 2, 3, 3, 3, 4, 4, 4, 4, 6, 6, 8, 8, 16, most_drawn_threads});
  return 2 + static_cast<int>(dice.below(most - 1));
}

engines::mailbox::Tuning draw_mailbox(Dice& dice) {
  static const std::vector<std::string_view> instruction_sets = engines::mailbox::instruction_sets();
  engines::mailbox::Tuning tuning;
  // Each threshold is sometimes left as it ships.
  const auto shrink = [&dice](std::uint32_t& count, std::uint32_t most_bits) {
    if (!dice.one_in(12)) count = dice.size(most_bits);
  };
  shrink(tuning.block, 3);
  shrink(tuning.batch, 3);
  shrink(tuning.regions_per_lane, 2);
  shrink(tuning.long_row, 5);
  shrink(tuning.shortlist, 2);
  tuning.patience = dice.pick<std::uint8_t>({0, 0, 1, 2, tuning.patience});
  if (dice.one_in(2)) tuning.cached_nodes = 1;
  if (!dice.one_in(6)) tuning.plan = engines::mailbox::all_plans[dice.below(engines::mailbox::all_plans.size())];
  tuning.instruction_set = instruction_sets[dice.below(static_cast<std::uint32_t>(instruction_sets.size()))];
  return tuning;
}

/// Now and then a graph is large enough to cross the thresholds that are not in any Tuning.
Node draw_nodes(Dice& dice, Pace pace, bool improves) {
  // Threads that are not made to take turns need more work to meet at all.
  const Node least = pace == Pace::in_turns ? 2 : 12;
  if (improves) return least + dice.size(4);
  if (dice.one_in(8192)) return (1U << 15) + dice.size(14);
  if (dice.one_in(512)) return 2048 + dice.size(12);
  return least + dice.size(pace == Pace::on_tbb || dice.one_in(8) ? 9 : 6);
}

AssignCall draw_assign(Dice& dice) {
  // Rows of over 32 columns span several blocks of the kernels, and outgrow their shortlists.
  const std::size_t rows = 1 + dice.size(6);
  const std::size_t columns = dice.one_in(2) ? rows : 1 + dice.size(6);
  two_sided::dense::Tuning tuning{.block_rows = dice.size(2)};
  if (!dice.one_in(4)) tuning.least_listed_columns = 1;
  if (dice.one_in(2)) tuning.patience = 0;
  tuning.patience_for_rectangles = graph::infinity;
  if (!dice.one_in(4)) tuning.most_copied = 0;
  return {tuning, draw_matrix(dice, rows, columns), dice.one_in(2)};
}

Subject draw_subject(Dice& dice, std::string_view name) {
  // improve() forks hundreds of times in a call, so one of its cases costs as much as many others.
  const std::string_view drawn = dice.one_in(64)   ? "improve"
                                 : dice.one_in(24) ? "exact"
                                 : dice.one_in(16) ? "coarsen"
                                 : dice.one_in(8)  ? "b-match"
                                 : dice.one_in(4)  ? "protocol"
                                 : dice.one_in(16) ? "dense"
                                 : dice.one_in(32) ? "transport"
                                 : dice.one_in(32) ? "points"
                                                   : "mailbox";
  if (name.empty()) name = drawn;
  if (name == "mailbox") return draw_mailbox(dice);
  if (name == "protocol") return TracedProtocol{{.block = dice.size(3), .batch = dice.size(3)}, dice.one_in(2)};
  if (name == "improve") {
    return detail::improve::Tuning{.block = 1 + dice.size(6),
                                   .searches = dice.size(2),
                                   .rematch_from = dice.pick({0.0, 2.2}),
                                   .engine = draw_mailbox(dice)};
  }
  if (name == "exact") {
    ExactCall call{exact::Tuning::tiny(dice.bits()), dice.one_in(3)};
    call.tuning.block = 8 + dice.size(10);
    return call;
  }
  if (name == "coarsen") {
    return CoarsenCall{{dice.size(5), dice.size(6), dice.size(6), draw_mailbox(dice)},
                       {.max_node_weight = dice.pick<std::int64_t>({1, 3, 4, INT64_MAX}),
                        .rating = static_cast<Rating>(dice.below(4)),
                        .leftovers = static_cast<Leftovers>(dice.below(3)),
                        .loops = dice.one_in(2),
                        .seed = dice.below(2),
                        .order = dice.pick({Order::heaviest, Order::magnitude})}};
  }
  if (name == "b-match") {
    return BMatchCall{{dice.size(3), dice.size(3), dice.size(5), 1 + dice.below(3), dice.pick({1U, 1U, 2U, 5U})},
                      dice.pick<Node>({0, 1, 2, 2, 3, 9, 40}),
                      dice.size(3)};
  }
  if (name == "dense") return draw_assign(dice);
  if (name == "points") return draw_points(dice, 6);
  if (name == "transport") {
    // Rows of over 50 entries outgrow their shortlists, and are read again by several lanes.
    const std::size_t rows = 1 + dice.size(5), columns = 1 + dice.size(7);
    return TransportCall{
        draw_matrix(dice, rows, columns), dice.one_in(2), dice.one_in(2), dice.size(3), dice.size(2), dice.size(3)};
  }
  throw wording::error(
      Error::Kind::bad_option,
      "cannot stress \"{}\"; choose mailbox, protocol, improve, exact, coarsen, b-match, dense, transport or points",
      std::string(name));
}

/// Null unless the call brings its own.
const Matrix* matrix_of(const Subject& subject) {
  if (const auto* call = std::get_if<AssignCall>(&subject)) return &call->matrix;
  const auto* const call = std::get_if<TransportCall>(&subject);
  return call != nullptr ? &call->matrix : nullptr;
}

/// A lane may wait for another at each block, and here a wait can be a nap of milliseconds. So tiny blocks of a large
/// graph would pass for a hang.
void limit_turns(Subject& subject, const Graph& graph) {
  constexpr std::size_t most_turns = 2048;
  const auto least = static_cast<std::uint32_t>((graph.arc_count() + graph.node_count()) / most_turns);
  const auto widen = [least]<class Count>(Count& block) { block = std::max<Count>(block, least); };
  if (auto* const tuning = std::get_if<engines::mailbox::Tuning>(&subject)) widen(tuning->block);
  if (auto* const call = std::get_if<BMatchCall>(&subject)) widen(call->tuning.block);
  if (auto* const call = std::get_if<CoarsenCall>(&subject)) {
    widen(call->tuning.block);
    widen(call->tuning.engine.block);
  }
}

}  // namespace

Case draw_case(std::uint64_t seed, const Plan& plan) {
  Dice dice(seed);
  Case drawn{.seed = seed, .next_seed = dice.bits(), .threads = draw_threads(dice)};
  drawn.pace = dice.one_in(4) ? Pace::on_tbb : dice.one_in(3) ? Pace::free : Pace::in_turns;
  // oneTBB's threads spin for long after their work, which would slow the cases that follow.
  if (drawn.pace == Pace::on_tbb) drawn.threads = std::min(drawn.threads, 4);
  if (plan.threads != 0) drawn.threads = plan.threads;

  drawn.subject = draw_subject(dice, plan.engine);
  const bool improves = std::holds_alternative<detail::improve::Tuning>(drawn.subject);
  drawn.order = dice.pick({Order::heaviest, Order::heaviest, Order::magnitude, Order::lightest});
  if (improves && drawn.order == Order::lightest) drawn.order = Order::heaviest;
  if (dice.one_in(6)) drawn.tie_seed = dice.bits();

  const Matrix* const matrix = matrix_of(drawn.subject);
  if (const auto* call = std::get_if<PointsCall>(&drawn.subject)) {
    drawn.order = Order::lightest;
    drawn.tie_seed = call->tie_seed;
    drawn.input = {call->to_graph(), describe(*call)};
  } else {
    drawn.input = matrix != nullptr ? Contended{matrix->to_graph(drawn.order), describe(*matrix)}
                                    : draw_contended(dice, draw_nodes(dice, drawn.pace, improves));
  }
  limit_turns(drawn.subject, drawn.input.graph);

  // A few disturbances, or some dozens, however large the graph. The two-sided solvers share only a counter of blocks.
  const Node accesses_per_node = improves ? 64 : matrix != nullptr ? 1 : 8;
  const Node accesses = accesses_per_node * drawn.input.graph.node_count();
  drawn.disturbance = {.seed = dice.bits(),
                       .in_turns = drawn.pace == Pace::in_turns,
                       .odds = 2 + accesses / dice.size(6),
                       .most_under_way = dice.one_in(8) ? static_cast<int>(dice.size(2)) : drawn.threads};
  if (drawn.pace != Pace::on_tbb && dice.one_in(32)) drawn.cancel_at = dice.below(accesses / 2);
  return drawn;
}

std::string describe(const Case& drawn) {
  constexpr std::array order_names{"heaviest", "magnitude", "lightest"};
  return fmt::format("{}, {} threads {}; {}; order {}, ties by seed {}", subject_names[drawn.subject.index()],
                     drawn.threads, pace_names[static_cast<std::size_t>(drawn.pace)], drawn.input.description,
                     order_names[static_cast<std::size_t>(drawn.order)], drawn.tie_seed);
}

}  // namespace pairup::stress
