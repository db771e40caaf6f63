#include "c/options.hpp"

#include <cstddef>

#include "platform/paths.hpp"
#include "solve/rules.hpp"

namespace pairup::c {

Options options_of(const pairup_options* given) {
  const auto chosen = read_options<pairup_options>(given, PAIRUP_OPTIONS_INIT, offsetof(pairup_options, seed));
  return {.threads = chosen.threads,
          .engine = engine_of(chosen.engine),
          .order = order_of(chosen.order),
          .seed = chosen.seed};
}

ExactCall::ExactCall(const pairup_exact_options* given)
    : chosen_(read_options<pairup_exact_options>(given, PAIRUP_EXACT_OPTIONS_INIT)) {
  // The struct has a seed for the checks, which an exact call must refuse.
  detail::solve::check_options({.method = Method::exact, .seed = chosen_.seed});
}

ExactOptions ExactCall::options() const {
  const graph::Goal goal(order_of(chosen_.order), chosen_.most_pairs != 0);
  return {.threads = chosen_.threads, .order = goal.order, .most_pairs = goal.most_pairs};
}

double ExactCall::bound(double weight) const {
  if (options().most_pairs) return no_bound;
  return weight;
}

void ExactCall::save(const Certificate& proof) const {
  if (chosen_.certificate != nullptr) write_certificate(proof, platform::path_named(chosen_.certificate));
}

void require_space(std::size_t pairs, std::int64_t space, std::string_view name) {
  if (std::cmp_less_equal(pairs, space)) return;
  throw Error(fmt::format("there are {} pairs, but room for {}; raise {}", pairs, space, name));
}

void require_verdict(const pairup_verdict* verdict) {
  require_pointer(verdict, "verdict");
  if (verdict->size < sizeof *verdict) throw Error("the verdict's size is too small; start from PAIRUP_VERDICT_INIT");
}

void require_pairs(const void* pairs, std::int64_t count) {
  if (count < 0) throw Error(fmt::format("the count of pairs is {}; it must not be negative", count));
  if (count > 0) require_pointer(pairs, "pairs");
}

detail::solve::Checked check_with(const pairup_exact_options* given, const pairup_verdict* verdict,
                                  const GraphView& graph, detail::solve::GivenPairs pairing,
                                  const std::optional<Capacities>& capacity) {
  const auto chosen = read_options<pairup_exact_options>(given, PAIRUP_EXACT_OPTIONS_INIT);
  require_verdict(verdict);
  const Request request{.order = order_of(chosen.order),
                        .most_pairs = chosen.most_pairs != 0,
                        .capacity = capacity,
                        .threads = chosen.threads,
                        .seed = chosen.seed};
  std::optional<Certificate> certificate;
  if (chosen.certificate != nullptr) certificate = read_certificate(platform::path_named(chosen.certificate));
  return detail::solve::check(detail::solve::GraphProblem{graph}, pairing, request, certificate);
}

}  // namespace pairup::c
