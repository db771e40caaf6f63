#include "improve/augment.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "improve/path_search.hpp"

namespace pairup::improver {
namespace {

// Neighbouring roots would find the same paths, so they take turns. More turns, or larger batches, miss the cache.
constexpr std::size_t turns = 2;
constexpr std::size_t largest_batch = 512;
// On a small graph, the searches of a large batch would be in each other's way.
constexpr std::size_t fewest_batches = 16;

constexpr double least_budget = 2 * PathSearch::row_cost;
// Keeps one search short enough to cancel, and its tree small.
constexpr double most_budget = 1 << 18;

/// The paths that one lane found from a few roots.
struct alignas(runtime::cache_line) Finds {
  std::vector<Step> steps;
  std::vector<std::size_t> ends;
  std::int64_t cut_short = 0;  // the budgets of the searches that failed for want of more
};

struct alignas(runtime::cache_line) Lane {
  PathSearch search;
};

class Pass {
 public:
  Pass(const Rows& rows, Pairing& pairing, Prices& prices, double allowance, std::size_t searches)
      : pairing_(pairing),
        searches_(searches),
        budget_per_weight_(allowance / (prices.bound() - pairing.weight())),
        tolls_(prices.scratch()),
        terrain_{rows, pairing, prices.covering(), tolls_},
        lanes_(rows.team().size(), {PathSearch(terrain_)}) {}

  void run(double goal) {
    const auto roots = terrain_.rows.blocks().collect<Node>([&](Node node, std::vector<Node>& found) {
      set_toll(node);
      if (budget_of(node) > 0) found.push_back(node);
    });
    const std::size_t window = turns * std::min(std::max(roots.size() / fewest_batches, 4 * searches_), largest_batch);
    std::vector<Node> batch;
    for (std::size_t begin = 0; begin < roots.size(); begin += window) {
      const std::size_t end = std::min(roots.size(), begin + window);
      for (std::size_t turn = 0; turn < turns; ++turn) {
        if (pairing_.weight() >= goal) return;
        batch.clear();
        for (std::size_t at = begin + turn; at < end; at += turns) batch.push_back(roots[at]);
        run_batch(batch);
      }
    }
  }

  [[nodiscard]] std::int64_t cut_short() const { return cut_short_; }

 private:
  void set_toll(Node node) {
    tolls_[node] = pairing_.is_free(node) ? 0 : pairing_.held(node) - terrain_.prices[pairing_.mate(node)];
  }

  /// The gap is the sum of the free nodes' prices and of what the pairs weigh under theirs. Each root's share of the
  /// allowance is its share of that, or 0 if that is too little for a search.
  [[nodiscard]] std::int64_t budget_of(Node node) const {
    const float missing = terrain_.prices[node] - tolls_[node];
    const double budget = missing * budget_per_weight_;
    const double own = budget * static_cast<double>(pairing_.mate(node) > node);
    return own >= least_budget ? static_cast<std::int64_t>(std::min(most_budget, own)) : 0;
  }

  void run_batch(std::span<const Node> roots) {
    const std::size_t used = (roots.size() + searches_ - 1) / searches_;
    finds_.resize(std::max(finds_.size(), used));
    terrain_.rows.team().for_blocks(roots.size(), searches_, [&](std::size_t begin, std::size_t end, int lane) {
      search(roots.subspan(begin, end - begin), lanes_[lane].search, finds_[begin / searches_]);
    });
    for (const Finds& finds : std::span(finds_).first(used)) {
      cut_short_ += finds.cut_short;
      std::size_t begin = 0;
      for (const std::size_t end : finds.ends) {
        take(std::span(finds.steps).subspan(begin, end - begin));
        begin = end;
      }
    }
  }

  void search(std::span<const Node> roots, PathSearch& searcher, Finds& finds) const {
    finds.steps.clear();
    finds.ends.clear();
    finds.cut_short = 0;
    for (const Node root : roots) {
      terrain_.rows.prefetch(root);
      if (!pairing_.is_free(root)) terrain_.rows.prefetch(pairing_.mate(root));
    }
    for (const Node root : roots) {
      // An earlier batch may have mended this root.
      const std::int64_t budget = budget_of(root);
      if (budget == 0) continue;
      if (searcher.run(root, budget, finds.steps)) {
        finds.ends.push_back(finds.steps.size());
      } else if (searcher.was_cut_short()) {
        finds.cut_short += budget;
      }
    }
  }

  void take(std::span<const Step> path) {
    const auto unchanged = [&](const Step& step) {
      return pairing_.mate(step.link.one) == step.mate_of_one && pairing_.mate(step.link.other) == step.mate_of_other;
    };
    if (!std::ranges::all_of(path, unchanged)) return;
    for (const Step& step : path) pairing_.join(step.link);
    for (const Step& step : path) {
      for (const Node node : {step.link.one, step.link.other, step.mate_of_one, step.mate_of_other}) {
        if (node != unmatched) set_toll(node);
      }
    }
  }

  Pairing& pairing_;
  std::size_t searches_;
  double budget_per_weight_;
  std::span<float> tolls_;
  Terrain terrain_;
  std::vector<Lane> lanes_;
  std::vector<Finds> finds_;
  std::int64_t cut_short_ = 0;
};

}  // namespace

double cost_of_all_rows(const Rows& rows) {
  return static_cast<double>(rows.graph().arc_count() + rows.nodes() * std::uint64_t{PathSearch::row_cost});
}

double augment(const Rows& rows, Pairing& pairing, Prices& prices, double effort, double goal, const Tuning& tuning) {
  // A smaller gap is only rounding, by which the roots' shares could add up to far more than the whole.
  if (pairing.weight() >= (1 - 1e-7) * prices.bound()) return 0;
  const double allowance = effort * cost_of_all_rows(rows);
  Pass pass(rows, pairing, prices, allowance, tuning.searches);
  pass.run(goal);
  return static_cast<double>(pass.cut_short()) / allowance;
}

}  // namespace pairup::improver
