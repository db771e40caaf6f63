// Every choice here looks at weights and bounds, never at the clock, so that each run makes the same ones.
#include "improve/gap.hpp"

#include <algorithm>
#include <utility>

#include "improve/augment.hpp"
#include "improve/guarantee.hpp"
#include "improve/rematch.hpp"

namespace pairup::improver {
namespace {

// These limits keep the whole within a constant number of passes over the graph.
constexpr int most_opening_sweeps = 100;
constexpr int most_rounds = 32;
constexpr double most_effort = 16;

constexpr int sweeps_per_round = 3;
constexpr double first_effort = 0.7;

class Closer {
 public:
  Closer(Rows& rows, Pairing& pairing, Prices& prices, double gap, const Tuning& tuning)
      : rows_(rows),
        pairing_(pairing),
        prices_(prices),
        tuning_(tuning),
        // The margin allows for the rounding of floats.
        share_(std::max(1 - gap, guaranteed_share) + 1e-6),
        grain_(std::clamp(gap, 1e-4, 0.05)) {}

  /// Momentum makes the bound fall unevenly, so it takes two slow sweeps in a row to stop.
  void settle_prices() {
    for (int sweep = 0, slow = 0; sweep < most_opening_sweeps && slow < 2 && !done(); ++sweep) {
      const double before = prices_.bound();
      prices_.sweep();
      slow = before - prices_.bound() < 0.3 * grain_ * before ? slow + 1 : 0;
    }
  }

  /// A rematch costs the same whatever is missing. Searches cost more, the more is missing and the longer the rows.
  void rematch_if_cheaper() {
    if (done() || missing() / prices_.bound() * cost_of_all_rows(rows_) < tuning_.rematch_from * rows_.nodes()) return;
    Pairing priced(rows_, rematch(rows_, prices_.covering(), tuning_.engine).mates());
    if (surely_gains(priced.weight(), pairing_.weight())) pairing_ = std::move(priced);
  }

  /// The sweeps between the passes also send the next searches other ways than those that failed.
  void search() {
    double effort = first_effort;
    for (int round = 0; round < most_rounds; ++round) {
      const double before = missing();
      for (int sweep = 0; round > 0 && sweep < sweeps_per_round && !done(); ++sweep) prices_.sweep();
      if (done()) return;
      const double cut_short = augment(rows_, pairing_, prices_, effort, goal(), tuning_);

      // A small gain says little while most searches are cut short, or the goal is far off.
      const double effort_to_try = missing() > 0.05 * prices_.bound() ? most_effort : cut_short > 0.6 ? 4 : 0;
      const bool too_short = effort < effort_to_try;
      // Where most searches run to their end, what is left is mostly the slack of odd cycles, which no path can gain.
      const double impatience = cut_short < 0.4 ? 3 : 1;
      const double worthwhile = impatience * std::min(0.2 * missing(), 0.7 * grain_ * prices_.bound());
      if (round > 0 && !too_short && before - missing() < worthwhile) return;
      effort = std::min(most_effort, effort * (too_short ? 2 : 1.3));
    }
  }

 private:
  [[nodiscard]] double goal() const { return share_ * prices_.bound(); }
  [[nodiscard]] double missing() const { return goal() - pairing_.weight(); }
  [[nodiscard]] bool done() const { return missing() <= 0; }

  Rows& rows_;
  Pairing& pairing_;
  Prices& prices_;
  const Tuning& tuning_;
  double share_;
  double grain_;  // the share of the bound that progress is measured against
};

}  // namespace

void close_gap(Rows& rows, Pairing& pairing, Prices& prices, double gap, const Tuning& tuning) {
  Closer closer(rows, pairing, prices, gap, tuning);
  closer.settle_prices();
  closer.rematch_if_cheaper();
  closer.search();
}

}  // namespace pairup::improver
