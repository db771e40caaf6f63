#include "improve/path_search.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace pairup::improver {
namespace {

// Only a row's few best arcs become branches.
constexpr std::size_t most_branches = 8;
constexpr auto branches = 3;

}  // namespace

void PathSearch::Visits::clear() {
  ++search_;
  count_ = 0;
}

std::size_t PathSearch::Visits::place_of(Node node) const {
  const std::size_t mask = entries_.size() - 1;
  std::size_t place = (node * 0x9e3779b97f4a7c15U >> 32) & mask;
  while (entries_[place].search == search_ && entries_[place].node != node) place = (place + 1) & mask;
  return place;
}

void PathSearch::Visits::add(Node node, std::uint32_t branch) {
  if (++count_ * 4 > entries_.size()) {
    for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(entries_.size() * 2))) {
      if (entry.search == search_) entries_[place_of(entry.node)] = entry;
    }
  }
  entries_[place_of(node)] = {node, branch, search_};
}

std::uint32_t PathSearch::Visits::find(Node node) const {
  const Entry& entry = entries_[place_of(node)];
  return entry.search == search_ ? entry.branch : none;
}

std::int64_t PathSearch::run(Node root, std::int64_t budget, std::vector<Step>& steps) {
  const Pairing& pairing = terrain_.pairing;
  const std::size_t first = steps.size();
  const Node mate = pairing.mate(root);
  budget_ = budget;
  if (mate == unmatched) {
    if (search_from(root, unmatched, 0, {})) append_best(steps);
  } else {
    // Break the pair and look from each end in turn. The first counts on the second to earn its price.
    const float broken = pairing.held(root);
    const std::int64_t kept = budget / 2;
    budget_ -= kept;
    const bool found = search_from(root, mate, broken - terrain_.prices[mate], {});
    budget_ += kept;
    if (!found) return budget - budget_;
    append_best(steps);
    const bool closed = tree_[best_].taken == mate && best_ != 0;
    if (!closed && search_from(mate, unmatched, broken - tree_[best_].gain, std::span(steps).subspan(first))) {
      append_best(steps);
    } else if (!closed) {
      steps.resize(first);
    }
  }

  // The gains above only steer. Each pair that is broken counts half at each of its nodes.
  double added = 0;
  double removed = 0;
  for (const Step& step : std::span(steps).subspan(first)) {
    added += step.link.weight;
    removed += pairing.held(step.link.other);
  }
  if (mate != unmatched && !(steps.size() > first && steps[first].link.other == mate)) removed += pairing.held(root);
  if (!surely_gains(added, removed)) steps.resize(first);
  return budget - budget_;
}

/// Whether a path from `start` gains more than `least_gain`. A path may close a cycle at `partner`.
bool PathSearch::search_from(Node start, Node partner, float least_gain, std::span<const Step> avoided) {
  const Pairing& pairing = terrain_.pairing;
  visits_.clear();
  leads_.clear();
  tree_.assign(1, {pairing.mate(start), start, none, 0, 0});
  visits_.add(start, 0);
  if (partner == unmatched && !pairing.is_free(start)) visits_.add(pairing.mate(start), 0);
  for (const Step& step : avoided) {
    visits_.add(step.link.other, 0);
    if (step.mate_of_other != unmatched) visits_.add(step.mate_of_other, 0);
  }
  best_ = least_gain < 0 ? 0 : none;
  best_gain_ = std::max(least_gain, 0.0F);

  expand(0, partner);
  while (!leads_.empty() && leads_.front().promise > best_gain_ && budget_ > 0) {
    const std::uint32_t next = leads_.front().branch;
    std::pop_heap(leads_.begin(), leads_.end());
    leads_.pop_back();
    if (visits_.find(tree_[next].taken) != none || crosses_own_path(tree_[next])) continue;
    Branch& branch = tree_[next];
    visits_.add(branch.taken, next);
    if (branch.gain > best_gain_) {
      best_ = next;
      best_gain_ = branch.gain;
    }
    if (std::cmp_less(terrain_.rows.degree(branch.loose), budget_ + row_cost)) expand(next, partner);
  }
  return best_ != none;
}

void PathSearch::expand(std::uint32_t from, Node partner) {
  const Pairing& pairing = terrain_.pairing;
  const Branch stem = tree_[from];
  budget_ -= static_cast<std::int64_t>(terrain_.rows.degree(stem.loose)) + row_cost;

  struct Choice {
    float worth;
    Node node;
    float weight;
  };
  const std::size_t kept = branches;
  std::array<Choice, most_branches> choices;
  choices.fill({best_gain_ - stem.gain, unmatched, 0});
  float closing = 0;
  const float* const tolls = terrain_.tolls.data();
  terrain_.rows.scan(stem.loose, [&](Node neighbour, float weight) {
    const float worth = weight - tolls[neighbour];
    if (neighbour == partner) {
      closing = std::max(closing, weight);
      return;
    }
    if (worth <= choices[kept - 1].worth || weight == 0 || neighbour == stem.taken || visits_.find(neighbour) != none)
      return;
    std::size_t place = kept - 1;
    for (; place > 0 && choices[place - 1].worth < worth; --place) choices[place] = choices[place - 1];
    choices[place] = {worth, neighbour, weight};
  });

  const auto add = [&](Node taken, Node loose, float weight, float gain) {
    tree_.push_back({taken, loose, from, weight, gain});
    return static_cast<std::uint32_t>(tree_.size() - 1);
  };
  const auto finish = [&](Node taken, float weight, float gain) {
    if (gain <= best_gain_) return;
    best_ = add(taken, unmatched, weight, gain);
    best_gain_ = gain;
  };
  // A cycle leaves the partner nothing more to earn.
  if (closing > 0 && from != 0) finish(partner, closing, stem.gain + closing - terrain_.prices[partner]);
  for (const Choice& choice : std::span(choices).first(kept)) {
    if (choice.node == unmatched) break;
    const float gain = stem.gain + choice.weight - pairing.held(choice.node);
    if (pairing.is_free(choice.node)) {
      finish(choice.node, choice.weight, gain);
    } else {
      leads_.push_back({stem.gain + choice.worth, add(choice.node, pairing.mate(choice.node), choice.weight, gain)});
      std::push_heap(leads_.begin(), leads_.end());
    }
  }
}

/// The tree may hold a pair once in each direction, which gets it round most odd cycles; a path may hold it only once.
bool PathSearch::crosses_own_path(const Branch& branch) {
  const std::uint32_t opposite = visits_.find(branch.loose);
  if (opposite == none) return false;
  std::uint32_t ancestor = branch.parent;
  for (; ancestor > opposite; --budget_) ancestor = tree_[ancestor].parent;
  return ancestor == opposite;
}

void PathSearch::append_best(std::vector<Step>& steps) const {
  for (std::uint32_t at = best_; at != 0; at = tree_[at].parent) {
    const Link link{tree_[tree_[at].parent].loose, tree_[at].taken, tree_[at].weight};
    steps.push_back({link, terrain_.pairing.mate(link.one), terrain_.pairing.mate(link.other)});
  }
}

}  // namespace pairup::improver
