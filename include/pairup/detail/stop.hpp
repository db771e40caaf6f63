// What pairup::StopToken and pairup::StopSource are with libc++. Their members do as those of the standard's types,
// except that a token's stop_possible() stays true after its sources have gone.
#pragma once

#include <atomic>
#include <memory>
#include <pairup/error.hpp>
#include <type_traits>
#include <utility>
#include <version>

#ifdef __cpp_lib_jthread
#include <stop_token>
#endif

namespace pairup::detail {

/// Only this depends on whether std::stop_token exists, so the classes below are the same under every flag.
template <class Token>
inline constexpr bool is_standard_token = false;

#ifdef __cpp_lib_jthread
template <>
inline constexpr bool is_standard_token<std::stop_token> = true;
#endif

class StopToken {
 public:
  /// A token that is never stopped.
  StopToken() noexcept = default;

  template <class Standard, std::enable_if_t<is_standard_token<Standard>, int> = 0>
  StopToken(Standard token) : state_(std::make_shared<Borrowed<Standard>>(std::move(token))) {}

  /// Gives back the std::stop_token that this was made from. Throws Error if it came from a StopSource.
  template <class Standard, std::enable_if_t<is_standard_token<std::remove_const_t<Standard>>, int> = 0>
  operator Standard() const {
    if (!state_) return {};
    if (state_->standard_token() == nullptr) throw Error("the token of a pairup::StopSource is no std::stop_token");
    return *static_cast<const Standard*>(state_->standard_token());
  }

  [[nodiscard]] bool stop_requested() const noexcept { return state_ && state_->stop_requested(); }
  [[nodiscard]] bool stop_possible() const noexcept { return state_ && state_->stop_possible(); }

  void swap(StopToken& other) noexcept { state_.swap(other.state_); }

  friend bool operator==(const StopToken& one, const StopToken& other) noexcept {
    if (one.state_ && one.state_->standard_token() != nullptr) return one.state_->holds_the_same_as(other);
    if (other.state_ && other.state_->standard_token() != nullptr) return other.state_->holds_the_same_as(one);
    return one.state_ == other.state_;
  }

  /// Without this, either side could convert to the other.
  template <class Standard, std::enable_if_t<is_standard_token<Standard>, int> = 0>
  friend bool operator==(const StopToken& one, const Standard& other) {
    return one == StopToken(other);
  }

 private:
  friend class StopSource;

  /// The library reaches a program's std::stop_token only through these, and so need not know that type.
  struct State {
    virtual ~State() = default;
    [[nodiscard]] virtual bool stop_requested() const noexcept = 0;
    [[nodiscard]] virtual bool stop_possible() const noexcept { return true; }
    [[nodiscard]] virtual const void* standard_token() const noexcept { return nullptr; }
    [[nodiscard]] virtual bool holds_the_same_as(const StopToken& /*other*/) const noexcept { return false; }
  };

  template <class Standard>
  struct Borrowed final : State {
    explicit Borrowed(Standard given) : token(std::move(given)) {}
    [[nodiscard]] bool stop_requested() const noexcept override { return token.stop_requested(); }
    [[nodiscard]] bool stop_possible() const noexcept override { return token.stop_possible(); }
    [[nodiscard]] const void* standard_token() const noexcept override { return &token; }
    [[nodiscard]] bool holds_the_same_as(const StopToken& other) const noexcept override {
      if (!other.state_) return token == Standard();
      const void* const theirs = other.state_->standard_token();
      return theirs != nullptr && token == *static_cast<const Standard*>(theirs);
    }
    Standard token;
  };

  std::shared_ptr<const State> state_;
};

class StopSource {
 public:
  [[nodiscard]] StopToken get_token() const noexcept {
    StopToken token;
    token.state_ = flag_;
    return token;
  }

  /// Returns whether this was the first request.
  bool request_stop() noexcept {
    // The release pairs with the acquire in Flag::stop_requested(), and the acquire with an earlier request's release.
    return flag_ && !flag_->is_set.exchange(true, std::memory_order_acq_rel);
  }

  [[nodiscard]] bool stop_requested() const noexcept { return flag_ && flag_->stop_requested(); }

 private:
  struct Flag final : StopToken::State {
    [[nodiscard]] bool stop_requested() const noexcept override {
      return is_set.load(std::memory_order_acquire);  // pairs with the exchange in request_stop()
    }
    std::atomic<bool> is_set{false};
  };

  std::shared_ptr<Flag> flag_ = std::make_shared<Flag>();
};

}  // namespace pairup::detail
