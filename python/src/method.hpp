// How Python asks for a matching, and what it hears of a check.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>

#include <cstdint>
#include <optional>
#include <pairup/pairup.hpp>

namespace pairup::python {

struct Method {
  Engine engine = Engine::mailbox;
  std::optional<double> gap;  ///< Set for improve().
  bool exact = false, most_pairs = false;
  std::uint64_t seed = 0;

  [[nodiscard]] Options to_match(const ReadOptions& shared, const std::stop_token& stop) const {
    return {.threads = shared.threads, .engine = engine, .order = shared.order, .stop = stop, .seed = seed};
  }

  [[nodiscard]] ExactOptions to_solve(const ReadOptions& shared, const std::stop_token& stop) const {
    return {.threads = shared.threads, .order = shared.order, .most_pairs = most_pairs, .stop = stop};
  }

  [[nodiscard]] CheckOptions to_check(const ReadOptions& shared, const std::optional<Certificate>& proof,
                                      const std::stop_token& stop) const {
    return {.threads = shared.threads,
            .order = shared.order,
            .seed = seed,
            .most_pairs = most_pairs,
            .certificate = proof,
            .stop = stop};
  }
};

inline nanobind::tuple fields_of(const Verdict& found) {
  return nanobind::make_tuple(found.valid, found.maximal, found.greedy, found.weight, found.fault, found.certified,
                              found.optimal, found.upper_bound, found.certificate_fault);
}

}  // namespace pairup::python
