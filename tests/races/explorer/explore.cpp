#include "races/explorer/explore.hpp"

#include <algorithm>
#include <exception>
#include <unordered_map>
#include <utility>
#include <vector>

#include "races/explorer/stepper.hpp"
#include "stress/dice.hpp"

namespace pairup::testing {
namespace {

/// Fibers cannot be copied, so each run repeats a path from the start before it takes a step that is new.
class DepthFirst final : public Strategy {
 public:
  explicit DepthFirst(int most_upsets) : most_upsets_(most_upsets) {}

  Step choose(std::span<const Step> steps) override {
    if (depth_ < path_.size()) {
      const Step& again = path_[depth_++].untried.back();
      const auto same = std::ranges::find(steps, again.state, &Step::state);
      repeatable_ &= same != steps.end();
      return same != steps.end() ? *same : steps.front();
    }
    if (nothing_new_) return steps.front();
    Fork fork{{steps.rbegin(), steps.rend()}, path_.empty() ? 0 : path_.back().upsets_after()};
    nothing_new_ = !skip_to_new(fork);
    if (nothing_new_) return steps.front();
    ++depth_;
    return path_.emplace_back(std::move(fork)).untried.back();
  }

  /// Prepares the next run, if any state is left.
  bool backtrack() {
    while (!path_.empty() && !skip_to_new(path_.back())) path_.pop_back();
    depth_ = 0;
    nothing_new_ = false;
    return !path_.empty();
  }

  [[nodiscard]] std::uint64_t states() const { return fewest_upsets_.size(); }
  [[nodiscard]] bool repeatable() const { return repeatable_; }

 private:
  struct Fork {
    std::vector<Step> untried;  ///< The last is the one on the path.
    int upsets_before;

    [[nodiscard]] int upsets_after() const { return upsets_before + (untried.back().upsets ? 1 : 0); }
  };

  bool skip_to_new(Fork& fork) {
    while (!fork.untried.empty() && !is_new(fork.untried.back(), fork.upsets_after())) fork.untried.pop_back();
    return !fork.untried.empty();
  }

  bool is_new(const Step& step, int upsets) {
    if (most_upsets_ == unlimited) return fewest_upsets_.try_emplace(step.state, 0).second;
    if (upsets > most_upsets_) return false;
    // What may follow now also depends on which lane is running, and on the upsets left.
    int& fewest = fewest_upsets_.try_emplace(step.state + step.lane, unlimited).first->second;
    return upsets < std::exchange(fewest, std::min(fewest, upsets));
  }

  int most_upsets_;
  std::vector<Fork> path_;
  std::size_t depth_ = 0;
  bool nothing_new_ = false, repeatable_ = true;
  std::unordered_map<std::uint64_t, int> fewest_upsets_;  ///< For each state reached.
};

class AtRandom final : public Strategy {
 public:
  void reset(std::uint64_t seed, std::uint32_t odds) {
    dice_ = stress::Dice(seed);
    odds_ = odds;
  }

  Step choose(std::span<const Step> steps) override {
    const auto any_of = [&](auto count) { return steps[dice_.below(static_cast<std::uint32_t>(count))]; };
    if (dice_.one_in(odds_)) return any_of(steps.size());
    return dice_.one_in(2) ? steps.front() : any_of(std::ranges::count(steps, steps.front().lane, &Step::lane));
  }

 private:
  stress::Dice dice_;
  std::uint32_t odds_ = 1;
};

std::string run_once(Stepper& stepper, int lanes, const Check& check) {
  stepper.restart();
  std::string fault;
  try {
    runtime::Team team(lanes, stepper);
    fault = check(team);
  } catch (const std::exception& error) {
    fault = std::string("it threw: ") + error.what();
  }
  if (!stepper.hang().empty()) fault = stepper.hang();
  constexpr std::size_t most_shown = 400;
  return fault.empty() ? fault : fault + "; schedule " + stepper.schedule().substr(0, most_shown);
}

}  // namespace

Exploration explore_all(int lanes, const Check& check, int most_upsets) {
  DepthFirst search(most_upsets);
  Stepper stepper(search);
  Exploration result;
  do {
    result.fault = run_once(stepper, lanes, check);
    if (!search.repeatable()) result.fault = "the same schedule led to other accesses";
    ++result.runs;
  } while (result.fault.empty() && search.backtrack());
  result.states = search.states();
  return result;
}

std::string explore_one(int lanes, std::uint64_t seed, std::uint32_t odds, const Check& check) {
  // Kept, since setting up the fibers' stacks takes longer than a run.
  static AtRandom strategy;
  static Stepper stepper(strategy);
  strategy.reset(seed, odds);
  return run_once(stepper, lanes, check);
}

}  // namespace pairup::testing
