#include "engines/mailbox/run.hpp"

#include <algorithm>
#include <ranges>

#include "engines/mailbox/favourites.hpp"
#include "engines/mailbox/rough_order.hpp"
#include "engines/mailbox/turns.hpp"

namespace pairup::engines::mailbox {
namespace {

constexpr std::size_t huge_page_of_heads = std::size_t{1} << 18;

}  // namespace

template <class Schedule>
struct alignas(runtime::cache_line) Run<Schedule>::Lane : Handler<Schedule> {
  using Handler<Schedule>::Handler;
  Favourites favourites;
  std::vector<Node> wave;
  std::vector<Node> dropped_abroad;
};

template <class Schedule>
Run<Schedule>::Run(const Rows& rows, const Outlook& outlook, const MailboxArrays& arrays, runtime::Team& team,
                   const Tuning& tuning)
    : rows_(rows),
      arrays_(arrays),
      team_(team),
      tuning_(tuning),
      outlook_(outlook),
      batch_(std::min<std::size_t>(tuning.batch, most_rows)),
      shortlists_(rows.graph.arc_count(), team.size(), tuning),
      lanes_(static_cast<std::size_t>(team.size())) {}

template <class Schedule>
auto Run<Schedule>::lane(int index, Range targets, bool alone) -> Lane& {
  std::shared_ptr<Lane>& lane = lanes_[static_cast<std::size_t>(index)];
  if (!lane) lane = std::make_shared<Lane>(rows_, mailboxes(), shortlists_);
  lane->reach = {.targets = targets,
                 .alone = alone,
                 .far = !outlook_.near,
                 .in_turn = outlook_.plan == Plan::turns || outlook_.plan == Plan::heavy_first};
  return *lane;
}

template <class Schedule>
Range Run<Schedule>::block_at(std::size_t begin, std::size_t size) const {
  const Range own = arrays_.own;
  return {static_cast<Node>(own.first + begin),
          static_cast<Node>(own.first + std::min<std::size_t>(own.size(), begin + size))};
}

template <class Schedule>
void Run<Schedule>::start() {
  team_.for_blocks(rows_.graph.node_count(), huge_page_of_heads, [&](std::size_t begin, std::size_t end, int) {
    std::fill(arrays_.heads + begin, arrays_.heads + end, 0);
  });
  if (outlook_.plan == Plan::regions) return start_in_regions();
  if (outlook_.plan == Plan::turns) return start_in_turns();
  if (outlook_.plan == Plan::heavy_first) return start_heavy_first();
  start_in_waves();
}

template <class Schedule>
void Run<Schedule>::start_from_pairs(Score score, std::span<const Node> free) {
  const Request blank = Request::of(unmatched, 0, score);
  team_.for_blocks(rows_.graph.node_count(), huge_page_of_heads, [&](std::size_t begin, std::size_t end, int) {
    std::uint64_t* const heads = arrays_.heads;
    std::uint32_t* const rests = arrays_.rests;
    const std::uint32_t key = blank.key();
    for (std::size_t node = begin; node < end; ++node) {
      const Node mate = std::exchange(rests[node], blank.rest());
      heads[node] = std::uint64_t{key & (0U - (mate != unmatched))} << 32 | ~mate;
    }
  });
  resume(free);
}

/// Each lane settles stretches of nodes alone, while their rows are in its cache. What crosses a border waits.
template <class Schedule>
void Run<Schedule>::start_in_regions() {
  // A block's rows are to stay in the cache, so longer ones make it smaller.
  const std::size_t mean_row = rows_.graph.arc_count() / (arrays_.own.size() + std::size_t{1});
  const std::size_t block = std::max<std::size_t>(1, tuning_.block / (mean_row / 16 + 1));
  const auto settle_region = [&](int index, std::size_t begin, std::size_t end) -> Lane& {
    Lane& here = lane(index, block_at(begin, end - begin), true);
    for (; begin < end; begin += block) {
      start_block(here, block_at(begin, std::min(end - begin, block)));
      settle_alone(here);
    }
    return here;
  };
  const std::size_t count = arrays_.own.size();
  if (lanes_.size() == 1) return static_cast<void>(settle_region(0, 0, count));

  // Regions shrink towards the end, so that the lanes finish together, but not so far that they are mostly border.
  const std::size_t share = count / lanes_.size() + 1;
  const std::size_t least = std::min(share, std::max(share / tuning_.regions_per_lane + 1, 16 * outlook_.distance));
  std::vector<std::size_t> cuts{0};
  while (cuts.back() < count) {
    cuts.push_back(std::min(count, cuts.back() + std::max(least, (count - cuts.back()) / (2 * lanes_.size()))));
  }
  Queue queue(1);  // for the regions all together
  team_.for_blocks(cuts.size() - 1, 1, [&](std::size_t region, std::size_t, int index) {
    Lane& here = settle_region(index, cuts[region], cuts[region + 1]);
    here.wave.resize(here.held_back.size());
    std::ranges::transform(here.held_back, here.wave.begin(), &Request::asker);
    here.held_back.clear();
    queue.push(here.wave);
  });
  queue.finish(1);
  team_.run([&](int index) { settle_together(lane(index, arrays_.own, false), queue, 0); });
}

/// Among ties the lowest node wins, so what one region settles the region before it could undo, all the way through.
/// Instead the lanes read their blocks side by side, and post in node order.
template <class Schedule>
void Run<Schedule>::start_in_turns() {
  const auto here = [this](int index) -> Lane& { return lane(index, arrays_.own, true); };
  take_turns<Schedule>(
      team_, arrays_.own, tuning_, [&](int index, Range nodes) { here(index).favourites.find(rows_, nodes); },
      [&](int index) {
        here(index).favourites.ask(rows_, here(index), lanes_.size() == 1);
        settle_alone(here(index));
      },
      [](int) {});
}

/// All nodes ask before any asks again, so that those who do can rule out the most, and read their rows in order.
template <class Schedule>
void Run<Schedule>::start_in_waves() {
  const std::size_t count = arrays_.own.size();
  const std::size_t block = std::min<std::size_t>(tuning_.block, std::max(batch_, count / (16 * lanes_.size())));
  const auto start_at = [&](Lane& here, std::size_t begin) {
    here.all_have_asked = true;
    start_block(here, block_at(begin, block));
    if (outlook_.flat) settle_alone(here);
  };
  if (lanes_.size() == 1) {
    Lane& here = lane(0, arrays_.own, true);
    for (std::size_t begin = 0; begin < count; begin += block) start_at(here, begin);
    return settle_alone(here);
  }
  Queue queue((count + block - 1) / block);  // a unit for each block
  alignas(runtime::cache_line) std::size_t next = 0;
  team_.run([&](int index) {
    Lane& here = lane(index, arrays_.own, false);
    std::size_t units = 0;
    for (std::size_t begin = 0; (begin = team_.deal(next, block)) < count; ++units) {
      start_at(here, begin);
    }
    settle_together(here, queue, units);
  });
}

/// Long rows are dear to read again, so the nodes that are likely to end with the heaviest edges choose first.
template <class Schedule>
void Run<Schedule>::start_heavy_first() {
  const runtime::Buffer<std::uint32_t> first_keys(rows_.graph.node_count());
  team_.for_blocks(arrays_.own.size(), batch_, [&](std::size_t begin, std::size_t end, int index) {
    Lane& here = lane(index, arrays_.own, lanes_.size() == 1);
    const Requests& asked = here.start(block_at(begin, end - begin));
    for (std::size_t at = 0; at < asked.size; ++at) first_keys[asked[at].asker()] = asked[at].key();
  });
  std::vector<Node> dropped;
  for (const auto& here : lanes_) {
    if (!here) continue;
    dropped.insert(dropped.end(), here->dropped.begin(), here->dropped.end());
    here->dropped.clear();
  }
  if (dropped.empty()) return;
  const auto ends = std::ranges::minmax(dropped, {}, [&](Node node) { return first_keys[node]; });
  const auto least = first_keys[ends.min];
  const auto greatest = first_keys[ends.max];
  std::vector<Node> spare;
  // A few classes will do, and within each the rows stay in order.
  order_roughly<6>(dropped, spare, greatest - least, [&](Node node) { return greatest - first_keys[node]; });
  resume(dropped);
}

template <class Schedule>
void Run<Schedule>::resume(std::span<const Node> dropped) {
  if (lanes_.size() == 1 || dropped.size() <= batch_) {
    Lane& here = lane(0, arrays_.own, true);
    for (std::size_t at = 0; at < dropped.size(); at += batch_) {
      ask_again(here, dropped.subspan(at, std::min(batch_, dropped.size() - at)));
      if (outlook_.plan != Plan::waves) settle_alone(here);
    }
    return settle_alone(here);
  }
  Queue queue(1);
  queue.push(dropped);
  queue.finish(1);
  team_.run([&](int index) { settle_together(lane(index, arrays_.own, false), queue, 0); });
}

template <class Schedule>
Outgoing Run<Schedule>::take_outgoing() {
  Outgoing outgoing;
  for (const auto& here : lanes_) {
    if (!here) continue;
    outgoing.requests.insert(outgoing.requests.end(), here->held_back.begin(), here->held_back.end());
    outgoing.dropped.insert(outgoing.dropped.end(), here->dropped_abroad.begin(), here->dropped_abroad.end());
    here->held_back.clear();
    here->dropped_abroad.clear();
  }
  return outgoing;
}

template <class Schedule>
void Run<Schedule>::start_block(Lane& lane, Range nodes) {
  for (std::size_t first = nodes.first; first < nodes.last; first += batch_) {
    team_.checkpoint();
    lane.start({static_cast<Node>(first), static_cast<Node>(std::min<std::size_t>(nodes.last, first + batch_))});
  }
}

template <class Schedule>
void Run<Schedule>::ask_again(Lane& lane, std::span<const Node> nodes) {
  team_.checkpoint();
  const std::size_t before = lane.dropped.size();
  lane.ask_again(nodes);
  if (arrays_.own.size() == rows_.graph.node_count()) return;
  const auto abroad = std::partition(lane.dropped.begin() + static_cast<std::ptrdiff_t>(before), lane.dropped.end(),
                                     [&](Node node) { return arrays_.own.contains(node); });
  lane.dropped_abroad.insert(lane.dropped_abroad.end(), abroad, lane.dropped.end());
  lane.dropped.erase(abroad, lane.dropped.end());
}

template <class Schedule>
void Run<Schedule>::run_wave(Lane& lane) {
  if (lane.reach.far) order_by_place(lane.dropped, lane.wave, rows_.graph.node_count());
  lane.wave.swap(lane.dropped);
  lane.dropped.clear();
  const std::span<const Node> wave = lane.wave;
  for (std::size_t at = 0; at < wave.size(); at += batch_) {
    ask_again(lane, wave.subspan(at, std::min(batch_, wave.size() - at)));
  }
}

template <class Schedule>
void Run<Schedule>::settle_alone(Lane& lane) {
  while (!lane.dropped.empty()) run_wave(lane);
}

/// The lane's `units` stand for all the nodes that it drops, so it keeps them until it has none.
template <class Schedule>
void Run<Schedule>::settle_together(Lane& lane, Queue& queue, std::size_t units) {
  std::array<Node, most_rows> room;
  const std::span<Node> taken(room.data(), batch_);
  while (true) {
    // A chain of drops has nothing to share, and is followed in place.
    while (!lane.dropped.empty() && lane.dropped.size() <= batch_) run_wave(lane);
    std::size_t count = 0;
    if (lane.dropped.empty()) {
      if (units != 0) queue.finish(std::exchange(units, 0));
      count = queue.take(taken, team_);
      if (count == 0) return;
    } else {
      order_by_place(lane.dropped, lane.wave, rows_.graph.node_count());
      queue.push(lane.dropped);
      lane.dropped.clear();
      count = queue.try_take(taken);
    }
    for (; count != 0; count = queue.try_take(taken)) {
      units += count;
      ask_again(lane, taken.first(count));
      if (outlook_.plan != Plan::waves) settle_alone(lane);
    }
  }
}

template class Run<runtime::Unobserved>;
template class Run<runtime::Observed>;

}  // namespace pairup::engines::mailbox
