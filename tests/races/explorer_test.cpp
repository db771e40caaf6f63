// The explorer itself, on programs whose possible outcomes are known.
#include <catch2/catch.hpp>
#include <set>

#include "races/explorer/explore.hpp"

namespace pairup::testing {
namespace {

using runtime::Observed;
using Outcomes = std::set<int>;
using enum std::memory_order;

struct Words {
  int x = 0, y = 0;
  int outcome = 0;  // plain: each lane adds its own digit
};

Outcomes outcomes_of(int lanes, const std::function<void(Words&, int)>& program) {
  Outcomes outcomes;
  const Exploration found = explore_all(lanes, [&](runtime::Team& team) {
    Words words;
    team.run([&](int lane) { program(words, lane); });
    outcomes.insert(words.outcome);
    return std::string();
  });
  REQUIRE(found.fault.empty());
  return outcomes;
}

TEST_CASE("The explorer reaches every order of the updates to one word") {
  const Outcomes orders = outcomes_of(3, [](Words& words, int lane) {
    for (int step = 0; step < 2; ++step) words.outcome += lane << (2 * Observed::atomic(words.x).fetch_add(1, relaxed));
  });
  CHECK(orders.size() == 90);  // 6! / (2! 2! 2!)
}

TEST_CASE("The explorer shows stale data behind a flag unless release meets acquire") {
  const auto passing = [](std::memory_order on_store, std::memory_order on_load) {
    return outcomes_of(2, [=](Words& words, int lane) {
      if (lane == 0) {
        Observed::atomic(words.x).store(1, relaxed);
        Observed::atomic(words.y).store(1, on_store);
      } else {
        const int flag = Observed::atomic(words.y).load(on_load);
        words.outcome = 10 * flag + Observed::atomic(words.x).load(relaxed);
      }
    });
  };
  CHECK(passing(release, acquire) == Outcomes{0, 1, 11});
  CHECK(passing(relaxed, acquire) == Outcomes{0, 1, 10, 11});
  CHECK(passing(release, relaxed) == Outcomes{0, 1, 10, 11});
}

TEST_CASE("The explorer lets two lanes miss each other's store unless both are sequentially consistent") {
  const auto crossing = [](std::memory_order on_store, std::memory_order on_load) {
    return outcomes_of(2, [=](Words& words, int lane) {
      Observed::atomic(lane == 0 ? words.x : words.y).store(1, on_store);
      const int seen = Observed::atomic(lane == 0 ? words.y : words.x).load(on_load);
      words.outcome += lane == 0 ? 10 * seen : seen;
    });
  };
  CHECK(crossing(release, acquire) == Outcomes{0, 1, 10, 11});
  CHECK(crossing(seq_cst, seq_cst) == Outcomes{1, 10, 11});
}

TEST_CASE("The explorer never shows a lane an older value than it has seen") {
  const Outcomes pairs = outcomes_of(2, [](Words& words, int lane) {
    for (int step = 1; step <= 2; ++step) {
      if (lane == 0) Observed::atomic(words.x).store(step, relaxed);
      if (lane == 1) words.outcome = 10 * words.outcome + Observed::atomic(words.x).load(relaxed);
    }
  });
  CHECK(pairs == Outcomes{0, 1, 2, 11, 12, 22});
}

TEST_CASE("The explorer finds the wait that a lost update leaves without an end") {
  const auto meeting = [](bool atomically) {
    return explore_all(2, [=](runtime::Team& team) {
      int arrived = 0;
      team.run([&](int /*lane*/) {
        const auto count = Observed::atomic(arrived);
        atomically ? static_cast<void>(count.fetch_add(1, relaxed)) : count.store(count.load(seq_cst) + 1, seq_cst);
        while (count.load(relaxed) != 2) Observed::wait(0);
      });
      return std::string();
    });
  };
  CHECK(meeting(true).fault.empty());
  CHECK_THAT(meeting(false).fault, Catch::Contains("every lane waits"));
}

}  // namespace
}  // namespace pairup::testing
