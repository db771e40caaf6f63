#include "improve/path_search.hpp"

#include <algorithm>
#include <utility>

namespace pairup::improver {
namespace {

// Each edge sets its branch back by this share of its weight. Short paths first also lose the fewest to odd cycles.
constexpr float delay_per_weight = 0.02F;

}  // namespace

bool PathSearch::run(Node root, std::int64_t budget, std::vector<Step>& steps) {
  const Pairing& pairing = terrain_.pairing;
  const std::size_t first = steps.size();
  budget_ = budget;
  cut_short_ = false;
  const bool found =
      pairing.is_free(root) ? search_from(root, unmatched, 0, steps, first) : search_both_ways(root, steps);

  // The gains in the tree only steer. Every link breaks the pair at its far end; a cycle's last breaks the root's.
  double added = 0;
  double removed = 0;
  bool cycle = false;
  for (const Step& step : std::span(steps).subspan(first)) {
    added += step.link.weight;
    removed += pairing.held(step.link.other);
    cycle = cycle || step.mate_of_other == root;
  }
  if (found && surely_gains(added, cycle ? removed : removed + pairing.held(root))) return true;
  steps.resize(first);
  return false;
}

/// Breaks the root's pair and looks from each end in turn. The first counts on the second to earn its price.
bool PathSearch::search_both_ways(Node root, std::vector<Step>& steps) {
  const std::size_t first = steps.size();
  const Node mate = terrain_.pairing.mate(root);
  const float broken = terrain_.pairing.held(root);
  const std::int64_t kept = budget_ / 2;
  budget_ -= kept;
  if (!search_from(root, mate, broken - terrain_.prices[mate], steps, first)) return false;
  if (best_ != 0 && tree_[best_].taken == mate) return true;
  budget_ += kept;
  return search_from(mate, unmatched, broken - tree_[best_].gain, steps, first);
}

/// Appends the best path from `start`, if one gains more than `least_gain`. It may be empty, or close a cycle at
/// `partner`; it keeps clear of the steps from `first` on.
bool PathSearch::search_from(Node start, Node partner, float least_gain, std::vector<Step>& steps, std::size_t first) {
  const Pairing& pairing = terrain_.pairing;
  leads_.clear();
  tree_.assign(1, {.taken = pairing.mate(start), .loose = start});
  visits_.clear();
  visits_.add(start, 0);
  if (partner == unmatched && !pairing.is_free(start)) visits_.add(pairing.mate(start), 0);
  for (const Step& step : std::span(steps).subspan(first)) {
    visits_.add(step.link.other, 0);
    if (step.mate_of_other != unmatched) visits_.add(step.mate_of_other, 0);
  }
  best_ = least_gain < 0 ? 0 : none;
  best_gain_ = std::max(least_gain, 0.0F);

  expand(0, partner);
  while (!leads_.empty() && budget_ > 0) {
    const std::uint32_t next = leads_.front().branch;
    std::pop_heap(leads_.begin(), leads_.end());
    leads_.pop_back();
    const Branch branch = tree_[next];
    if (branch.promise <= best_gain_ || visits_.find(branch.taken) != none || crosses_own_path(branch)) continue;
    visits_.add(branch.taken, next);
    if (branch.gain > best_gain_) {
      best_ = next;
      best_gain_ = branch.gain;
    }
    if (std::cmp_less(terrain_.rows.degree(branch.loose), budget_ + row_cost)) {
      expand(next, partner);
    } else {
      cut_short_ = true;
    }
  }
  cut_short_ = cut_short_ || !leads_.empty();

  if (best_ == none) return false;
  for (std::uint32_t at = best_; at != 0; at = tree_[at].parent) {
    const Link link{tree_[tree_[at].parent].loose, tree_[at].taken, tree_[at].weight};
    steps.push_back({link, pairing.mate(link.one), pairing.mate(link.other)});
  }
  return true;
}

void PathSearch::expand(std::uint32_t from, Node partner) {
  const Pairing& pairing = terrain_.pairing;
  const Branch stem = tree_[from];
  const Choices choices = choose(stem, partner);
  const auto add = [&](Node taken, Node loose, float weight, float gain, float promise) {
    tree_.push_back({taken, loose, from, weight, gain, promise, stem.delay + delay_per_weight * weight});
    return static_cast<std::uint32_t>(tree_.size() - 1);
  };
  const auto finish = [&](Node taken, float weight, float gain) {
    if (gain <= best_gain_) return;
    best_ = add(taken, unmatched, weight, gain, gain);
    best_gain_ = gain;
  };

  // A cycle leaves the partner nothing more to earn.
  if (choices.closing > 0 && from != 0) {
    finish(partner, choices.closing, stem.gain + choices.closing - terrain_.prices[partner]);
  }
  for (const Choice& choice : choices.best) {
    if (choice.node == unmatched) break;
    const float gain = stem.gain + choice.weight - pairing.held(choice.node);
    if (pairing.is_free(choice.node)) {
      finish(choice.node, choice.weight, gain);
      continue;
    }
    const Node loose = pairing.mate(choice.node);
    const float promise = stem.gain + choice.worth;
    terrain_.rows.prefetch(loose);
    leads_.push_back({promise - stem.delay, add(choice.node, loose, choice.weight, gain, promise)});
    std::push_heap(leads_.begin(), leads_.end());
  }
}

PathSearch::Choices PathSearch::choose(const Branch& stem, Node partner) {
  const std::uint64_t degree = terrain_.rows.degree(stem.loose);
  budget_ -= static_cast<std::int64_t>(degree) + row_cost;
  const float least = best_gain_ - stem.gain;

  // First with no branch, since few arcs pass and it cannot be foretold which.
  if (passed_.size() <= degree) passed_.resize(degree + 1);
  Choice* end = passed_.data();
  const auto sift = [&end, least, partner, back = stem.taken, tolls = terrain_.tolls.data()](Node node, float weight) {
    const float worth = weight - tolls[node];
    *end = {worth, node, weight};
    end += (int{worth > least} | int{node == partner}) & int{node != back};
  };
  terrain_.rows.scan_shuffled(stem.loose, tree_[0].loose + static_cast<Node>(budget_), sift);

  Choices choices;
  auto& best = choices.best;
  best.fill({least, unmatched, 0});
  for (const Choice& choice : std::span(passed_.data(), end)) {
    if (choice.node == partner) {
      choices.closing = std::max(choices.closing, choice.weight);
    } else if (choice.worth > best.back().worth && choice.weight > 0 && visits_.find(choice.node) == none) {
      std::size_t place = best.size() - 1;
      for (; place > 0 && best[place - 1].worth < choice.worth; --place) best[place] = best[place - 1];
      best[place] = choice;
    }
  }
  return choices;
}

/// The tree may hold a pair once in each direction, which gets it round most odd cycles; a path may hold it only once.
bool PathSearch::crosses_own_path(const Branch& branch) {
  const std::uint32_t opposite = visits_.find(branch.loose);
  if (opposite == none) return false;
  std::uint32_t ancestor = branch.parent;
  for (; ancestor > opposite; --budget_) ancestor = tree_[ancestor].parent;
  return ancestor == opposite;
}

}  // namespace pairup::improver
