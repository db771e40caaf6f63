// Runs a team's lanes on fibers, one shared access at a time, and lets a Strategy choose each step.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "races/explorer/fiber.hpp"
#include "races/explorer/memory.hpp"
#include "runtime/observer.hpp"

namespace pairup::testing {

struct Step {
  std::size_t lane;
  std::size_t age;  ///< For a load, by how many stores the value that it sees is out of date.
  bool upsets;      ///< It sees a stale value, or takes over from a lane that could have gone on.
  /// A hash of what each lane will then have read, and from which store. Lanes are deterministic, so schedules that
  /// differ only in the order of independent steps lead to the same number.
  std::uint64_t state;
};

class Strategy {
 public:
  virtual ~Strategy() = default;

  /// The first of the steps goes on with the running lane if it can, and sees the newest value.
  virtual Step choose(std::span<const Step> steps) = 0;
};

class Stepper final : public runtime::Observer {
 public:
  explicit Stepper(Strategy& strategy) : strategy_(strategy) {}

  /// Before each call into the code under test.
  void restart();

  /// Why the call was abandoned, by an exception in each lane, or nothing.
  [[nodiscard]] std::string_view hang() const { return hang_; }

  /// The lane of each step so far, with a ' for each store that a load was behind.
  [[nodiscard]] std::string schedule() const;

  void launch(int lanes, void (*lane)(void*, int), void* job) override;
  void before(const runtime::SharedAccess& access) override;
  std::uint64_t after(const runtime::SharedAccess& access, std::uint64_t found, std::uint64_t left) override;
  void wait() override;

 private:
  enum class Next : std::uint8_t { begin, load, other_access, wake, nothing };

  struct Reading {
    Memory::WordId word;
    std::size_t store;
  };

  struct Progress {
    Next next = Next::begin;
    Memory::WordId word = 0;
    std::uint64_t history = 0;
    /// Where it last waited, unless it has written since.
    bool only_read = false;
    std::uint64_t history_at_wait = 0;
    Memory::WordId word_at_wait = 0;
    std::uint64_t woke_at_change = 0;
  };

  struct Lane : Progress {
    Fiber fiber;
    std::vector<Reading> readings;  ///< Since it last waited.
  };

  static void enter_lane();
  void pause(Next next);
  Fiber& pick_fiber();
  void list_steps();
  void add_step(std::size_t lane, std::size_t age, std::uint64_t learnt);
  [[nodiscard]] bool has_news(const Lane& lane) const;
  [[nodiscard]] std::uint64_t state() const;
  [[nodiscard]] std::span<Lane> launched() { return std::span(lanes_).first(lane_count_); }

  Strategy& strategy_;
  Memory memory_;
  Fiber caller_;
  std::array<Lane, most_lanes> lanes_;
  std::size_t lane_count_ = 0, running_ = 0;
  void (*body_)(void*, int) = nullptr;
  void* job_ = nullptr;
  std::uint64_t changes_ = 0;  ///< Writes, and lanes that have ended.
  std::vector<Step> possible_, taken_;
  std::string_view hang_;
};

}  // namespace pairup::testing
