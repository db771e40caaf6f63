#include "engines/mailbox/plans/crew.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "runtime/ready_queue.hpp"

namespace pairup::engines::mailbox {
namespace {

constexpr std::size_t huge_page_of_heads = std::size_t{1} << 18;

template <class Schedule>
void settle_from_queue(Crew& crew, std::span<const Node> dropped) {
  runtime::ReadyQueue<Schedule> queue(1);
  queue.push(dropped);
  queue.finish(1);
  crew.team.run([&](int lane) {
    Handler& handler = crew.handler(lane);
    std::array<Node, most_rows> room;
    const std::span taken(room.data(), crew.batch);
    auto taker = queue.taker();
    while (const std::size_t count = queue.take(taker, taken, crew.team)) {
      handler.settle(taken.first(count));
      queue.finish(count);
    }
  });
}

}  // namespace

Crew::Crew(const Rows& graph_rows, const MailboxArrays& mailboxes, runtime::Team& lanes, const Tuning& thresholds,
           const Outlook& sampled)
    : rows(graph_rows),
      arrays(mailboxes),
      team(lanes),
      tuning(thresholds),
      outlook(sampled),
      batch(std::min<std::size_t>(tuning.batch, most_rows)),
      shortlists_(rows.graph.arc_count(), team.size(), tuning),
      handlers_(static_cast<std::size_t>(team.size())) {}

Handler& Crew::handler_of(int lane) {
  std::unique_ptr<Handler>& handler = handlers_[static_cast<std::size_t>(lane)];
  if (!handler) handler = std::make_unique<Handler>(rows, arrays, shortlists_, team, outlook.tied);
  return *handler;
}

Handler& Crew::handler(int lane) {
  if (team.size() == 1) return handler(lane, Territory::of_only_lane(arrays.own, team.size()));
  handler_of(lane).share();
  return handler_of(lane);
}

Handler& Crew::handler(int lane, Territory territory) {
  handler_of(lane).hold(territory);
  return handler_of(lane);
}

void Crew::open(Range nodes) const {
  if (!rows.offsets_rise(nodes)) throw UnsoundRows();
  std::fill(arrays.heads + nodes.first, arrays.heads + nodes.last, 0);
}

void Crew::open_all() const {
  team.for_blocks(rows.graph.node_count(), huge_page_of_heads, [&](Node first, Node last, int) {
    open({first, last});
  });
}

Node Crew::cut_at(double share) const {
  const auto work_before = [&](Node node) { return static_cast<double>(rows.offsets[node] + arcs_in_node * node); };
  Node low = arrays.own.first, high = arrays.own.last;
  const double goal = std::lerp(work_before(low), work_before(high), share);
  while (low < high) {
    const Node middle = std::midpoint(low, high);
    work_before(middle) < goal ? low = middle + 1 : high = middle;
  }
  return share < 1 ? low : arrays.own.last;
}

std::vector<Node> Crew::blocks() const {
  const std::size_t nodes = arrays.own.size();
  const std::size_t by_size = (rows.graph.arc_count() / 16 + nodes) / tuning.block + 1;
  const std::size_t count = std::max(by_size, std::min(16 * handlers_.size(), nodes / batch));
  std::vector<Node> cuts{arrays.own.first};
  for (std::size_t block = 1; block <= count; ++block) {
    const Node cut = cut_at(static_cast<double>(block) / static_cast<double>(count));
    if (cut > cuts.back()) cuts.push_back(cut);
  }
  return cuts;
}

void Crew::settle(std::span<Node> dropped) {
  if (team.size() > 1 && dropped.size() > batch) {
    return team.observed() ? settle_from_queue<runtime::Observed>(*this, dropped)
                           : settle_from_queue<runtime::Unobserved>(*this, dropped);
  }
  Handler& only = handler(0, Territory::of_only_lane(arrays.own, 1));
  for (std::size_t at = 0; at < dropped.size(); at += batch)
    only.settle(dropped.subspan(at, std::min(batch, dropped.size() - at)));
}

Outgoing Crew::take_outgoing() {
  Outgoing all;
  for (const auto& each : handlers_) {
    if (!each) continue;
    all.requests.insert(all.requests.end(), each->held_back.begin(), each->held_back.end());
    all.dropped.insert(all.dropped.end(), each->dropped_abroad.begin(), each->dropped_abroad.end());
    each->held_back.clear();
    each->dropped_abroad.clear();
  }
  return all;
}

}  // namespace pairup::engines::mailbox
