// Lone searches on many cores. The graph is cut into regions, and one lane at a time has each to itself.
//
// A search that would leave its region stops, and its root waits for the next *stage*. That has fewer and larger
// regions, which are grown around the roots that wait. No search reads what another region writes, so the result is the
// same on any number of lanes, and in any order. That rests on these rules:
//
//  - Of a node outside its region, a lane reads only the cell. Cells change only between stages.
//  - All the nodes of a blossom count as in one cell, so no blossom lies in two regions. A pair may, and a search stops
//    before it would follow such a pair.
//  - A blossom's id is one of its nodes, so the lanes share no pool of ids.
//  - The regions, their roots and their budgets depend on the graph alone. Budgets count arcs, and not time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "exact/regions/regions.hpp"
#include "exact/rounds/lone_rounds.hpp"
#include "exact/search/own_row_search.hpp"
#include "exact/solve.hpp"

namespace pairup::exact {

/// For one StoppingRule. Nothing else may search while it lives.
template <class Price>
class RegionRounds {
 public:
  /// Gives up after about `budget` work.
  RegionRounds(const Task& task, const Problem<Price>& problem, Blossoms<Price>& blossoms, const Cells& cells,
               StoppingRule<Price> rule, std::int64_t budget)
      : task_(task),
        problem_(problem),
        blossoms_(blossoms),
        cells_(cells),
        rule_(rule),
        budget_(budget),
        next_count_(problem.nodes / task.plan.region_size) {
    // A region cannot know whether its last root is the graph's last.
    rule_.spared_roots = 0;
    // A blossom must lie in one region, so all its nodes count as in its leader's cell.
    task.blocks.each([&](Node begin, Node end, int) {
      for (Node node = begin; node < end; ++node) blossoms[node].cell = cells.of(blossoms.leader(node));
    });
  }

  [[nodiscard]] std::int64_t work() const { return work_; }
  [[nodiscard]] bool has_dropped_roots() const { return has_dropped_roots_; }

  /// A stage in which each region finds its own roots, while they are in its cache. There must be no blossoms yet.
  /// Returns the roots that are left.
  std::vector<Root> run_first_stage() {
    std::vector<std::uint64_t> sizes(cells_.count());
    for (std::size_t cell = 0; cell < sizes.size(); ++cell) sizes[cell] = cells_.size(static_cast<CellId>(cell));
    const Regions regions(cells_, sizes, next_count_);
    // With half as many, the new borders would fall on the old ones.
    next_count_ = next_count_ * 2 / 3;
    return search(regions, [&](std::size_t id) {
      std::vector<Root> roots = roots_in(regions, id);
      OwnRowSearch<Price>(problem_, blossoms_, rule_.floor).run(roots, regions[id]);
      std::erase_if(roots, [&](Root root) { return !blossoms_.is_root(root.node, rule_.floor); });
      return roots;
    });
  }

  /// Leaves in `roots` those that are still to do. Returns false, having done nothing, once no stage is worth running.
  bool run_stage(std::vector<Root>& roots) {
    // The last two roots most likely seek each other, across any border.
    if (next_count_ < 2 || roots.size() <= 2) return false;
    std::vector<std::uint64_t> waiting(cells_.count());
    for (const Root root : roots) waiting[blossoms_[root.node].cell] += root.round != Root::stuck;
    const Regions regions(cells_, waiting, next_count_);
    if (regions.count() == 1) return false;
    // The last stage has two regions.
    next_count_ = next_count_ == 3 ? 2 : next_count_ / 2;

    std::vector<std::vector<Root>> by_region(regions.count());
    for (const Root root : roots) by_region[regions.of(blossoms_[root.node].cell)].push_back(root);
    roots = search(regions, [&](std::size_t id) { return std::move(by_region[id]); });
    return true;
  }

 private:
  /// A search that needs more than this share of its region's rows would most likely meet the border.
  static constexpr std::int64_t nodes_per_searched_row = 64;

  struct RegionResult {
    std::vector<Root> roots;
    std::vector<Node> blossoms_across_cells;
    std::int64_t work = 0;
    bool has_dropped_roots = false;
  };

  [[nodiscard]] std::vector<Root> roots_in(const Regions& regions, std::size_t id) const {
    std::vector<Root> roots;
    for (const CellId cell : regions.cells(id)) {
      std::size_t count = roots.size();
      roots.resize(count + cells_.size(cell));
      for (Node index = 0; index < cells_.size(cell); ++index) {
        const Node node = cells_.member(cell, index);
        roots[count] = {node};
        count += static_cast<std::size_t>(blossoms_.is_root(node, rule_.floor));
      }
      roots.resize(count);
    }
    return roots;
  }

  /// Searches from roots_of(id) in every region, side by side. Returns the roots that are left.
  template <class RootsOf>
  std::vector<Root> search(const Regions& regions, RootsOf roots_of) {
    runtime::Team& team = task_.blocks.team();
    std::vector<RegionResult> results(regions.count());
    team.for_blocks(regions.count(), 1,
                    [&](std::size_t id, std::size_t, int) { results[id] = search_region(regions, id, roots_of(id)); });
    // Cells may change only now, when no search reads them.
    team.for_blocks(regions.count(), 1, [&](std::size_t id, std::size_t, int) {
      for (const Node leader : results[id].blossoms_across_cells) {
        blossoms_.for_members(leader, [&](Node node) { blossoms_[node].cell = blossoms_[leader].cell; });
      }
    });

    std::vector<Root> left;
    for (const RegionResult& result : results) {
      left.insert(left.end(), result.roots.begin(), result.roots.end());
      work_ += result.work;
      has_dropped_roots_ = has_dropped_roots_ || result.has_dropped_roots;
    }
    return left;
  }

  [[nodiscard]] RegionResult search_region(const Regions& regions, std::size_t id, std::vector<Root> roots) const {
    std::int64_t nodes = 0;
    for (const CellId cell : regions.cells(id)) nodes += cells_.size(cell);
    const double share = static_cast<double>(nodes) / problem_.nodes;
    const runtime::Team& team = task_.blocks.team();
    LoneRounds<Price> rounds(problem_, blossoms_, regions[id], rule_,
                             [&team](std::size_t, std::int64_t) { team.checkpoint(); });
    rounds.run(roots, {.first_rows = task_.plan.first_rows,
                       .most_rows = std::max(task_.plan.first_rows, nodes / nodes_per_searched_row),
                       .arcs = static_cast<graph::Arc>(share * static_cast<double>(problem_.arcs)),
                       .budget = static_cast<std::int64_t>(share * static_cast<double>(budget_ - work_))});
    return {std::move(roots), rounds.blossoms_across_cells(), rounds.work(), rounds.has_dropped_roots()};
  }

  const Task& task_;
  const Problem<Price>& problem_;
  Blossoms<Price>& blossoms_;
  const Cells& cells_;
  StoppingRule<Price> rule_;
  std::int64_t budget_, work_ = 0;
  std::size_t next_count_;  // of regions
  bool has_dropped_roots_ = false;
};

}  // namespace pairup::exact
