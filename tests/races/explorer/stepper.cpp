#include "races/explorer/stepper.hpp"

#include <algorithm>
#include <stdexcept>

#include "generate/random.hpp"

namespace pairup::testing {
namespace {

using Kind = runtime::SharedAccess::Kind;

constexpr std::uint64_t woken = 1;
constexpr std::size_t most_steps = 2'000'000;

std::uint64_t extend(std::uint64_t history, std::uint64_t learnt) { return generate::Random(history).bits(learnt); }

}  // namespace

void Stepper::restart() {
  lane_count_ = 0;
  taken_.clear();
  hang_ = {};
}

std::string Stepper::schedule() const {
  std::string text;
  for (const Step& step : taken_) text += std::to_string(step.lane) + std::string(step.age, '\'');
  return text;
}

void Stepper::launch(int lanes, void (*lane)(void*, int), void* job) {
  if (static_cast<std::size_t>(lanes) > most_lanes) throw std::length_error("too many lanes to step");
  const std::uint64_t earlier_launches = state();
  lane_count_ = static_cast<std::size_t>(lanes);
  body_ = lane;
  job_ = job;
  memory_.clear();
  for (std::size_t index = 0; index < lane_count_; ++index) {
    static_cast<Progress&>(lanes_[index]) = {.history = extend(earlier_launches, index)};
    lanes_[index].readings.clear();
    lanes_[index].fiber.reset(enter_lane);
  }
  current = this;
  caller_.switch_to(pick_fiber());
  current = nullptr;
}

void Stepper::enter_lane() {
  auto& self = static_cast<Stepper&>(*current);
  self.body_(self.job_, static_cast<int>(self.running_));
  ++self.changes_;
  self.pause(Next::nothing);
}

void Stepper::before(const runtime::SharedAccess& access) {
  lanes_[running_].word = memory_.word_at(access.address);
  const bool may_be_stale = access.kind == Kind::load && access.order != std::memory_order_seq_cst;
  pause(may_be_stale ? Next::load : Next::other_access);
}

std::uint64_t Stepper::after(const runtime::SharedAccess& access, std::uint64_t found, std::uint64_t left) {
  Lane& lane = lanes_[running_];
  const std::size_t store = memory_.newest(lane.word) - taken_.back().age;
  lane.history = extend(lane.history, memory_.history(lane.word, store));
  memory_.set_newest_value(lane.word, found);
  const std::uint64_t seen =
      access.kind == Kind::store ? found : memory_.read(lane.word, store, running_, access.acquires());
  if (access.kind == Kind::load || access.kind == Kind::refused) {
    lane.readings.push_back({lane.word, store});
  } else {
    memory_.write(lane.word, running_, access, left, lane.history);
    lane.readings.push_back({lane.word, store + 1});
    lane.only_read = false;
    ++changes_;
  }
  return seen;
}

void Stepper::wait() {
  Lane& lane = lanes_[running_];
  // A look that found nothing leaves the lane as it was. Else the states would have no end.
  if (lane.only_read && lane.word == lane.word_at_wait) lane.history = lane.history_at_wait;
  lane.only_read = true;
  lane.history_at_wait = lane.history;
  lane.word_at_wait = lane.word;
  pause(Next::wake);

  lane.history = extend(lane.history, woken);
  lane.woke_at_change = changes_;
  // C++ promises that a store becomes visible in the end.
  for (const Reading& reading : lane.readings) {
    memory_.read(reading.word, memory_.newest(reading.word), running_, false);
  }
  lane.readings.clear();
}

void Stepper::pause(Next next) {
  Lane& lane = lanes_[running_];
  lane.next = next;
  lane.fiber.switch_to(pick_fiber());
  if (!hang_.empty()) throw std::runtime_error(std::string(hang_));
}

Fiber& Stepper::pick_fiber() {
  const auto run = [this](auto lane) -> Fiber& {
    running_ = static_cast<std::size_t>(lane - launched().begin());
    return lane->fiber;
  };
  // What a lane does before its first access concerns no other.
  if (const auto fresh = std::ranges::find(launched(), Next::begin, &Lane::next); fresh != launched().end()) {
    return run(fresh);
  }
  const auto live = std::ranges::find_if(launched(), [](const Lane& lane) { return lane.next != Next::nothing; });
  if (live == launched().end()) return caller_;

  if (hang_.empty()) {
    list_steps();
    if (possible_.empty()) hang_ = "it hangs: every lane waits";
    if (taken_.size() == most_steps) hang_ = "it hangs: the lanes run on and on";
  }
  if (!hang_.empty()) return run(live);
  taken_.push_back(strategy_.choose(possible_));
  return run(launched().begin() + static_cast<std::ptrdiff_t>(taken_.back().lane));
}

void Stepper::list_steps() {
  possible_.clear();
  for (std::size_t turn = 0; turn < lane_count_; ++turn) {
    const std::size_t index = (running_ + turn) % lane_count_;
    const Lane& lane = lanes_[index];
    if (lane.next == Next::wake && has_news(lane)) add_step(index, 0, woken);
    if (lane.next != Next::load && lane.next != Next::other_access) continue;
    const std::size_t newest = memory_.newest(lane.word);
    const std::size_t oldest = lane.next == Next::load ? memory_.oldest_visible(lane.word, index) : newest;
    for (std::size_t age = 0; age <= newest - oldest; ++age) {
      add_step(index, age, memory_.history(lane.word, newest - age));
    }
  }
  // A last look for each, since a stop or another lane's exception is not a store that we see.
  for (std::size_t index = 0; index < lane_count_ && possible_.empty(); ++index) {
    if (lanes_[index].next == Next::wake && lanes_[index].woke_at_change != changes_) add_step(index, 0, woken);
  }
}

void Stepper::add_step(std::size_t lane, std::size_t age, std::uint64_t learnt) {
  const std::uint64_t history = lanes_[lane].history;
  const bool takes_over = lane != running_ && !possible_.empty() && possible_.front().lane == running_;
  possible_.push_back({lane, age, age != 0 || takes_over, state() - history + extend(history, learnt)});
}

bool Stepper::has_news(const Lane& lane) const {
  return std::ranges::any_of(lane.readings,
                             [this](const Reading& reading) { return reading.store != memory_.newest(reading.word); });
}

std::uint64_t Stepper::state() const {
  std::uint64_t sum = 0;
  for (std::size_t index = 0; index < lane_count_; ++index) sum += lanes_[index].history;
  return sum;
}

}  // namespace pairup::testing
