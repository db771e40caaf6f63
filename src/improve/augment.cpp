#include "improve/augment.hpp"

#include <algorithm>
#include <vector>

#include "improve/path_search.hpp"

namespace pairup::improver {
namespace {

// Neighbouring roots would find the same paths, so they go into different batches.
constexpr std::size_t interleave = 4;
constexpr auto least_rows = 2;
constexpr auto batches = 16;
// Keeps one search short enough to cancel, and its tree small.
constexpr double most_budget = 1 << 18;

struct Root {
  Node node;
  float missing;
};

/// The paths that one lane found from a few roots.
struct alignas(runtime::cache_line) Finds {
  std::vector<Step> steps;
  std::vector<std::size_t> ends;
  std::int64_t spent = 0;
};

struct alignas(runtime::cache_line) Lane {
  PathSearch search;
};

class Pass {
 public:
  Pass(const Rows& rows, Pairing& pairing, std::span<const float> prices, const Tuning& tuning)
      : pairing_(pairing),
        tuning_(tuning),
        tolls_(rows.nodes()),
        terrain_{rows, pairing, prices, tolls_.span()},
        lanes_(rows.team().size(), {PathSearch(terrain_)}) {}

  void run(double allowance, double bound, double goal) {
    // Each root's share of the allowance is its share of the gap.
    budget_per_weight_ = allowance / (bound - pairing_.weight());
    const auto roots = terrain_.rows.blocks().collect<Node>([&](Node node, std::vector<Node>& found) {
      set_toll(node);
      if (budget_of(node) > 0) found.push_back(node);
    });
    const std::size_t window = std::clamp<std::size_t>(roots.size() / batches, tuning_.searches * 4, 4096) * interleave;
    std::vector<Node> batch;
    for (std::size_t begin = 0; begin < roots.size(); begin += window) {
      for (std::size_t turn = 0; turn < interleave && pairing_.weight() < goal; ++turn) {
        const std::size_t end = std::min(roots.size(), begin + window);
        batch.clear();
        for (std::size_t at = begin + turn; at < end; at += interleave) batch.push_back(roots[at]);
        search(batch);
      }
    }
  }

 private:
  void set_toll(Node node) {
    tolls_[node] = pairing_.is_free(node) ? 0 : pairing_.held(node) - terrain_.prices[pairing_.mate(node)];
  }

  /// The gap is the sum of the free nodes' prices and of what the pairs weigh under theirs. 0 if not worth a search.
  [[nodiscard]] std::int64_t budget_of(Node node) const {
    const float missing = terrain_.prices[node] - tolls_[node];
    const double budget = std::min(most_budget, missing * budget_per_weight_);
    if (pairing_.mate(node) < node || !(budget >= least_rows * PathSearch::row_cost)) return 0;
    return static_cast<std::int64_t>(budget);
  }

  void search(std::span<const Node> roots) {
    const std::size_t used = (roots.size() + tuning_.searches - 1) / tuning_.searches;
    finds_.resize(std::max(finds_.size(), used));
    terrain_.rows.team().for_blocks(roots.size(), tuning_.searches, [&](std::size_t begin, std::size_t end, int lane) {
      Finds& finds = finds_[begin / tuning_.searches];
      finds.steps.clear();
      finds.ends.clear();
      finds.spent = 0;
      for (const Node root : roots.subspan(begin, end - begin)) {
        if (const std::int64_t budget = budget_of(root))
          finds.spent += lanes_[lane].search.run(root, budget, finds.steps);
        finds.ends.push_back(finds.steps.size());
      }
    });
    for (const Finds& finds : std::span(finds_).first(used)) {
      std::size_t begin = 0;
      for (const std::size_t end : finds.ends) {
        take(std::span(finds.steps).subspan(begin, end - begin));
        begin = end;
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
  const Tuning& tuning_;
  runtime::Buffer<float> tolls_;
  Terrain terrain_;
  std::vector<Lane> lanes_;
  std::vector<Finds> finds_;
  double budget_per_weight_ = 0;
};

}  // namespace

void augment(const Rows& rows, Pairing& pairing, std::span<const float> prices, double effort, double goal,
             const Tuning& tuning) {
  const double bound = rows.blocks().sum(
      [&](Node begin, Node end) { return std::accumulate(prices.begin() + begin, prices.begin() + end, 0.0); });
  if (bound <= pairing.weight()) return;
  const auto sweep = static_cast<double>(rows.graph().arc_count() + rows.nodes() * std::uint64_t{PathSearch::row_cost});
  Pass(rows, pairing, prices, tuning).run(effort * sweep, bound, goal);
}

}  // namespace pairup::improver
