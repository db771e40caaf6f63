// Between the start and the end of a launch every atomic here is relaxed. Any ordering of ours would hide the engines'
// races from ThreadSanitizer; the gates give the turns all that they need.
#include "stress/disturber.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "runtime/schedule.hpp"
#include "runtime/team.hpp"

namespace pairup::stress {
namespace {

constexpr auto relaxed = std::memory_order_relaxed;

thread_local int this_lane = 0;

void spin(std::uint32_t rounds) {
  for (; rounds > 0; --rounds) runtime::back_off(0);
}

void nap(std::uint32_t microseconds = 1) { std::this_thread::sleep_for(std::chrono::microseconds(microseconds)); }

}  // namespace

struct alignas(runtime::cache_line) Disturber::Lane {
  Gate turn;
  std::atomic<Phase> phase{Phase::ended};
  Dice dice;
  std::uint32_t idle_rounds = 0;
  std::uint64_t accesses = 0, disturbances = 0;
  std::thread thread;
};

Disturber::Disturber(int lanes) {
  for (int index = 0; index < lanes; ++index) lanes_.push_back(std::make_unique<Lane>());
  try {
    for (int index = 1; index < lanes; ++index) lane_at(index).thread = std::thread([this, index] { serve(index); });
  } catch (...) {
    dismiss();
    throw;
  }
}

Disturber::~Disturber() { dismiss(); }

void Disturber::dismiss() {
  launched_ = 0;
  published_.store(1, std::memory_order_release);  // pairs with serve()
  for (const auto& lane : lanes_) {
    if (!lane->thread.joinable()) continue;
    lane->turn.open();
    lane->thread.join();
  }
}

void Disturber::plan(Disturbance disturbance) {
  plan_ = std::move(disturbance);
  dice_ = Dice(plan_.seed);
  access_number_.store(0, relaxed);
}

std::uint64_t Disturber::accesses() const {
  std::uint64_t total = 0;
  for (const auto& lane : lanes_) total += lane->accesses;
  return total;
}

std::uint64_t Disturber::disturbances() const {
  std::uint64_t total = 0;
  for (const auto& lane : lanes_) total += lane->disturbances;
  return total;
}

void Disturber::launch(int lanes, void (*lane)(void*, int), void* job) {
  launched_ = lanes;
  body_ = lane;
  job_ = job;
  for (int index = 0; index < lanes; ++index) {
    lane_at(index).phase.store(Phase::not_begun, relaxed);
    lane_at(index).dice = Dice(dice_.bits());
    lane_at(index).idle_rounds = 0;
  }
  begun_.store(0, relaxed);
  unfinished_.store(lanes, relaxed);
  published_.store(1, std::memory_order_release);  // pairs with serve()

  if (plan_.in_turns) {
    give_turn_to(static_cast<int>(dice_.below(static_cast<std::uint32_t>(lanes))));
  } else {
    for (int index = 1; index < lanes; ++index) lane_at(index).turn.open();
  }
  run_lane(0);
  all_ended_.pass();
  static_cast<void>(unfinished_.load(std::memory_order_acquire));  // pairs with the end of run_lane()
}

void Disturber::serve(int index) {
  this_lane = index;
  for (;;) {
    lane_at(index).turn.pass();
    static_cast<void>(published_.load(std::memory_order_acquire));  // pairs with launch() and dismiss()
    if (launched_ == 0) return;
    run_lane(index);
  }
}

void Disturber::run_lane(int index) {
  lane_at(index).phase.store(Phase::working, relaxed);
  begun_.fetch_add(1, relaxed);
  if (!plan_.in_turns) await_company();
  current = this;
  body_(job_, index);
  current = nullptr;
  lane_at(index).phase.store(Phase::ended, relaxed);

  const int next = plan_.in_turns ? next_in_turn(false) : index;
  if (unfinished_.fetch_sub(1, std::memory_order_release) == 1) {  // pairs with the end of launch()
    all_ended_.open();
  } else if (next != index) {
    lane_at(next).turn.open();
  }
}

/// A small graph is done sooner than a thread wakes, so the first lane would have it to itself.
void Disturber::await_company() const {
  for (int round = 0; round < 100 && begun_.load(relaxed) < 2; ++round) spin(32);
}

void Disturber::before(const runtime::SharedAccess& /*access*/) {
  ++lane_at(this_lane).accesses;
  if (plan_.incident && access_number_.fetch_add(1, relaxed) == plan_.incident_at) plan_.incident();
  disturb();
}

std::uint64_t Disturber::after(const runtime::SharedAccess& access, std::uint64_t found, std::uint64_t left) {
  using Kind = runtime::SharedAccess::Kind;
  if (access.kind != Kind::load && found != left) {
    lane_at(this_lane).phase.store(Phase::working, relaxed);
    lane_at(this_lane).idle_rounds = 0;
    disturb();  // here, to catch a lane that publishes data before it has written it
  }
  return found;
}

void Disturber::wait() {
  Lane& self = lane_at(this_lane);
  self.phase.store(Phase::waiting, relaxed);
  if (plan_.in_turns) return give_turn_to(next_in_turn(true));
  // Not a yield, which on a busy machine would give a whole time slice to some other process.
  // The naps double, or the waiting lanes would take the cores from the one that has the work.
  constexpr std::uint32_t spinning_rounds = 6, longest_nap_bits = 12;
  ++self.idle_rounds < spinning_rounds ? spin(16) : nap(1U << std::min(self.idle_rounds, longest_nap_bits));
}

void Disturber::disturb() {
  Lane& self = lane_at(this_lane);
  if (!self.dice.one_in(plan_.odds)) return;
  ++self.disturbances;
  if (plan_.in_turns) return give_turn_to(next_in_turn(false));
  const std::uint32_t draw = self.dice.below(16);
  if (draw == 0) return std::this_thread::yield();
  draw < 4 ? nap() : spin(self.dice.size(8));
}

/// Another lane that may run, or this one if there is none.
int Disturber::next_in_turn(bool prefer_working) {
  int under_way = 0;
  for (int index = 0; index < launched_; ++index) {
    const Phase phase = lane_at(index).phase.load(relaxed);
    under_way += phase == Phase::working || phase == Phase::waiting ? 1 : 0;
  }
  Dice& dice = lane_at(this_lane).dice;
  // Mostly, so that waiting lanes do not pass the turn among themselves; not always, so that none starves.
  const bool skip_waiting = prefer_working && !dice.one_in(4);
  const int first = static_cast<int>(dice.below(static_cast<std::uint32_t>(launched_)));
  int fallback = this_lane;
  for (int step = 0; step < launched_; ++step) {
    const int index = (first + step) % launched_;
    const Phase phase = lane_at(index).phase.load(relaxed);
    if (index == this_lane || phase == Phase::ended) continue;
    if (phase == Phase::not_begun && under_way >= plan_.most_under_way) continue;
    if (phase != Phase::waiting || !skip_waiting) return index;
    if (fallback == this_lane) fallback = index;
  }
  return fallback;
}

void Disturber::give_turn_to(int next) {
  if (next == this_lane) return;
  lane_at(next).turn.open();
  lane_at(this_lane).turn.pass();
}

}  // namespace pairup::stress
