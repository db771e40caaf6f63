// Runs a team's lanes on a thread each, whatever the core count, and upsets them at the hand-off points.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <thread>
#include <vector>

#include "runtime/observer.hpp"
#include "stress/dice.hpp"
#include "stress/gate.hpp"

namespace pairup::stress {

struct Disturbance {
  std::uint64_t seed = 0;
  /// The threads run one at a time, and the seed decides every switch, so a failure replays exactly.
  /// Otherwise they run freely, on the machine's own memory, and the seed decides where they yield or pause.
  bool in_turns = true;
  /// About one hand-off point in this many is disturbed.
  std::uint32_t odds = 8;
  /// In turns, no lane begins while this many are under way, as when oneTBB has few threads to spare.
  int most_under_way = INT32_MAX;
  /// If set, a lane calls it before the shared access of this number, counted from 0 over all lanes. It may throw.
  std::function<void()> incident{};
  std::uint64_t incident_at = 0;
};

class Disturber final : public runtime::Observer {
 public:
  /// For teams of up to `lanes`. The caller's thread is lane 0.
  explicit Disturber(int lanes);
  ~Disturber() override;

  /// Applies to the launches from now on.
  void plan(Disturbance disturbance);

  /// Totals so far.
  [[nodiscard]] std::uint64_t accesses() const;
  [[nodiscard]] std::uint64_t disturbances() const;

  void launch(int lanes, void (*lane)(void*, int), void* job) override;
  void before(const runtime::SharedAccess& access) override;
  std::uint64_t after(const runtime::SharedAccess& access, std::uint64_t found, std::uint64_t left) override;
  void wait() override;

 private:
  enum class Phase : std::uint8_t { not_begun, working, waiting, ended };
  struct Lane;

  void serve(int index);
  void run_lane(int index);
  void dismiss();
  void disturb();
  void await_company() const;
  [[nodiscard]] int next_in_turn(bool prefer_working);
  void give_turn_to(int next);
  [[nodiscard]] Lane& lane_at(int index) const { return *lanes_[static_cast<std::size_t>(index)]; }

  std::vector<std::unique_ptr<Lane>> lanes_;
  Disturbance plan_;
  Dice dice_;
  int launched_ = 0;  ///< 0 tells the threads to leave.
  void (*body_)(void*, int) = nullptr;
  void* job_ = nullptr;
  std::atomic<int> published_{0}, begun_{0}, unfinished_{0};
  std::atomic<std::uint64_t> access_number_{0};
  Gate all_ended_;
};

}  // namespace pairup::stress
