// The order of the searches: many short ones, each alone, and then all that are left together.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "exact/blossoms.hpp"
#include "exact/plan.hpp"
#include "exact/search.hpp"
#include "pricing/blocks.hpp"

namespace pairup::exact {

/// Where lone searches are long, one after another reads the same rows. This ends them once too many have failed.
class Patience {
 public:
  /// It is greater for the most weight, where a floor near the prices ends most searches in time.
  Patience(graph::Arc arcs, bool most_pairs) : credit_(static_cast<std::int64_t>(most_pairs ? arcs / 4 : arcs * 8)) {}

  [[nodiscard]] bool lasts() const { return credit_ >= 0; }

  /// Returns the root that is left, if any.
  template <class Price>
  Node search(Search<Price>& search, Node root, std::int64_t budget) {
    if (!lasts()) return root;
    const std::int64_t before = search.work();
    const Node left = search.search_alone(root, budget);
    credit_ += left == none ? budget : before - search.work();
    return left;
  }

 private:
  std::int64_t credit_;
};

template <class Price>
class Rounds {
 public:
  /// Gives up after about `budget` work. `report` is told how many roots are left.
  Rounds(const Problem<Price>& problem, Blossoms<Price>& blossoms, const Plan& plan, const pricing::Blocks& blocks,
         std::int64_t budget, std::function<void(std::size_t)> report)
      : problem_(problem),
        blossoms_(blossoms),
        plan_(plan),
        blocks_(blocks),
        budget_(budget),
        report_(std::move(report)),
        search_(problem, blossoms, [this](std::size_t trees) {
          blocks_.team().checkpoint();
          report_(waiting_ + trees);
        }) {}

  /// Searches until no more than `spared` free nodes are above the floor, or that proves impossible. Those that are
  /// no more than `negligible` above it get only a short search.
  Remainder run(Price floor, std::size_t spared, Price negligible = 0) {
    if (plan_.region_size != 0) {
      search_regions(floor, 0, plan_.first_rows);
      search_regions(floor, plan_.region_size / 2, plan_.first_rows * growth);
    }
    search_.prepare({0, problem_.nodes}, floor);
    std::vector<Node> roots = blocks_.select([&](Node node) { return search_.is_root(node); });
    if (plan_.short_rows_first) roots = by_degree(roots);
    waiting_ = roots.size();
    sift(roots, [&](Node root) { return search_.settle(root) ? none : root; });
    Patience patience(problem_.arcs, problem_.most_pairs);
    bool neglected = false;
    for (std::int64_t rows = plan_.first_rows; rows > 0 && patience.lasts() && roots.size() > spared; rows *= growth) {
      const std::size_t before = roots.size();
      sift(roots, [&](Node root) { return left() > 0 ? patience.search(search_, root, work_of(rows)) : root; });
      if (negligible != 0) {
        sift(roots, [&](Node root) { return search_.height(root) > negligible ? root : (neglected = true, none); });
      }
      if (neglected) spared = 0;
      if (roots.size() == before || rows > problem_.nodes) break;
    }
    // A later search may have ended at a root that an earlier one left.
    sift(roots, [](Node root) { return root; });
    waiting_ = 0;
    if (roots.size() <= spared) return {roots.size(), {}, neglected};
    const auto arcs = static_cast<double>(problem_.arcs);
    const auto most_events = static_cast<std::size_t>((1 + plan_.spare_events) * (arcs + 2.0 * problem_.nodes));
    Remainder remainder = search_.search_together(roots, spared, left(), most_events);
    remainder.neglected = neglected;
    return remainder;
  }

 private:
  static constexpr std::int64_t growth = 8;

  [[nodiscard]] std::int64_t left() const { return budget_ - search_.work(); }

  [[nodiscard]] std::int64_t work_of(std::int64_t rows) const {
    return rows * (static_cast<std::int64_t>(problem_.arcs / problem_.nodes) + 2 * row_cost);
  }

  /// Keeps what attempt(root) returns for each that is still a root.
  template <class Attempt>
  void sift(std::vector<Node>& roots, Attempt attempt) {
    std::size_t kept = 0;
    for (std::size_t place = 0; place < roots.size(); ++place) {
      if (place + 8 < roots.size()) {
        const graph::Arc arc = problem_.offsets[roots[place + 8]];
        runtime::prefetch(problem_.targets + arc);
        runtime::prefetch(problem_.weights + arc);
      }
      const Node root = search_.is_root(roots[place]) ? attempt(roots[place]) : none;
      root == none ? --waiting_ : roots[kept++] = root;
    }
    roots.resize(kept);
  }

  [[nodiscard]] std::vector<Node> by_degree(const std::vector<Node>& roots) const {
    constexpr graph::Arc classes = 256;
    const auto class_of = [&](Node root) { return std::min(problem_.degree(root), classes - 1); };
    std::array<std::size_t, classes + 1> starts{};
    for (const Node root : roots) ++starts[class_of(root) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Node> sorted(roots.size());
    for (const Node root : roots) sorted[starts[class_of(root)]++] = root;
    return sorted;
  }

  /// A search gives up where it would leave its region, so regions do not meet, and their order cannot show.
  void search_regions(Price floor, std::size_t shift, std::int64_t rows) {
    runtime::Team& team = blocks_.team();
    std::vector<std::unique_ptr<Search<Price>>> lanes(static_cast<std::size_t>(team.size()));
    team.for_blocks(problem_.nodes + shift, plan_.region_size, [&](std::size_t begin, std::size_t end, int lane) {
      std::unique_ptr<Search<Price>>& search = lanes[static_cast<std::size_t>(lane)];
      if (!search) search = std::make_unique<Search<Price>>(problem_, blossoms_, [&](auto) { team.checkpoint(); });
      const auto first = static_cast<Node>(std::max(begin, shift) - shift), last = static_cast<Node>(end - shift);
      search->prepare({first, last - first}, floor);
      for (Node node = first; node < last; ++node) {
        if (search->is_root(node)) search->settle(node);
      }
      Patience patience(problem_.offsets[last] - problem_.offsets[first], problem_.most_pairs);
      for (Node node = first; node < last; ++node) {
        if (search->is_root(node)) patience.search(*search, node, work_of(rows));
      }
    });
    for (const auto& search : lanes) budget_ -= search ? search->work() : 0;
  }

  const Problem<Price>& problem_;
  Blossoms<Price>& blossoms_;
  const Plan& plan_;
  const pricing::Blocks& blocks_;
  std::int64_t budget_;
  std::function<void(std::size_t)> report_;
  Search<Price> search_;
  std::size_t waiting_ = 0;
};

}  // namespace pairup::exact
