// For neighbours that are near in memory: each lane settles stretches of nodes alone, with no locked instruction and no
// shared cache line. Requests that cross a border wait, and are then sent with all lanes posting anywhere.
#include <algorithm>
#include <atomic>

#include "engines/mailbox/plans/plans.hpp"
#include "runtime/schedule.hpp"

namespace pairup::engines::mailbox {
namespace {

/// Regions that one lane takes first, and the others only once they are out of work.
struct alignas(runtime::cache_line) Share {
  std::size_t first, last;
  std::size_t dealt = 0;
};

struct Layout {
  std::vector<Node> cuts;
  std::vector<Share> shares;
};

/// Regions halve towards the end of a share, so that the lanes finish together, but not till they are mostly border.
Layout lay_out(const Crew& crew) {
  const auto lanes = static_cast<double>(crew.team.size());
  const double border = 16.0 * static_cast<double>(crew.outlook.distance) * lanes / (crew.arrays.own.size() + 1.0);
  const double least = lanes == 1 ? 1 : std::max(1.0 / crew.tuning.regions_per_lane, border);
  Layout layout{{crew.arrays.own.first}, {}};
  for (int lane = 0; lane < crew.team.size(); ++lane) {
    const std::size_t first = layout.cuts.size() - 1;
    for (double left = 1; left > 0;) {
      left = left / 2 >= least ? left / 2 : 0;
      layout.cuts.push_back(std::max(layout.cuts.back(), crew.cut_at((lane + 1 - left) / lanes)));
    }
    layout.shares.push_back({first, layout.cuts.size() - 1});
  }
  return layout;
}

/// A block at a time, whose rows stay in the cache: all its nodes ask, and then those that were dropped.
void settle_region(const Crew& crew, Handler& handler, Range nodes) {
  if (crew.outlook.tied) return start_in_order(crew, handler, nodes);
  const std::size_t mean_row = crew.rows.graph.arc_count() / (crew.arrays.own.size() + std::size_t{1});
  const std::size_t block = 3 * std::size_t{crew.tuning.block} / (mean_row + arcs_in_node) + 1;
  std::vector<Node> dropped;
  for (std::size_t begin = nodes.first; begin < nodes.last; begin += block) {
    dropped.clear();
    crew.for_batches(begin, std::min<std::size_t>(nodes.last, begin + block), [&](Range batch) {
      crew.arrays.prefetch_beyond(batch);
      handler.ask_first(batch, dropped);
    });
    handler.settle(dropped);
  }
}

/// The lane that empties a share's mailboxes goes on to use them, so their pages are on its own socket.
template <class Schedule>
void settle_regions(Crew& crew, Layout& layout) {
  const std::size_t count = layout.shares.size();
  alignas(runtime::cache_line) std::size_t next_to_open = 0;
  alignas(runtime::cache_line) std::size_t opened = 0;
  crew.team.run([&](int lane) {
    std::size_t home = 0;
    for (std::size_t share = 0; (share = crew.team.deal(next_to_open, 1)) < count; home = share) {
      crew.open({layout.cuts[layout.shares[share].first], layout.cuts[layout.shares[share].last]});
      Schedule::atomic(opened).fetch_add(1, std::memory_order_release);  // pairs with the load below
    }
    for (unsigned round = 0; Schedule::atomic(opened).load(std::memory_order_acquire) != count; ++round) {
      crew.team.checkpoint();
      Schedule::wait(round);
    }
    for (std::size_t step = 0; step < count; ++step) {
      Share& share = layout.shares[(home + step) % count];
      for (std::size_t region = 0; (region = share.first + crew.team.deal(share.dealt, 1)) < share.last;) {
        const Territory territory = Territory::of_region(layout.cuts, region);
        settle_region(crew, crew.handler(lane, territory), territory.nodes());
      }
    }
  });
}

}  // namespace

void run_in_regions(Crew& crew) {
  crew.open({0, crew.arrays.own.first});
  crew.open({crew.arrays.own.last, crew.rows.graph.node_count()});
  Layout layout = lay_out(crew);
  crew.team.observed() ? settle_regions<runtime::Observed>(crew, layout)
                       : settle_regions<runtime::Unobserved>(crew, layout);

  std::vector<Node> waiting;
  for (const Request request : crew.take_outgoing().requests) waiting.push_back(request.asker());
  crew.settle(waiting);
}

}  // namespace pairup::engines::mailbox
