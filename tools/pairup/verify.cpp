// pairup verify
#include <fmt/format.h>

#include "io/certificate/doubled_nodes.hpp"
#include "io/certificate/text.hpp"
#include "pairup/commands.hpp"
#include "pairup/console.hpp"
#include "pairup/files.hpp"
#include "pairup/json.hpp"
#include "pairup/pairs_reader.hpp"
#include "pairup/process.hpp"
#include "pairup/subject.hpp"
#include "pairup/summary.hpp"
#include "pairup/vocabulary.hpp"
#include "platform/paths.hpp"
#include "solve/check.hpp"
#include "solve/rules.hpp"
#include "solve/solve.hpp"

namespace pairup::cli {
namespace {

/// The pairs of a file, and the request that they should answer.
class PairsOnTrial {
 public:
  PairsOnTrial(const Subject& subject, ListedPairs listed, Request request)
      : subject_(subject),
        words_(vocabulary(subject.file())),
        listed_(std::move(listed)),
        request_(std::move(request)) {
    // A bound holds or fails whatever the pairs are, so it is checked even beside a list that is no matching.
    if (!listed_.fault.empty()) listed_.pairs.clear();
  }

  [[nodiscard]] std::size_t pair_count() const { return listed_.pairs.size(); }

  /// The faults are in the command's words.
  [[nodiscard]] Verdict check(const std::optional<Certificate>& certificate) const {
    auto [verdict, fault, certificate_fault] =
        with_errors_in(words_, [&] { return subject_.check(listed_.pairs, request_, certificate); });
    verdict.fault = fault.worded(words_);
    verdict.certificate_fault = certificate_fault.worded(words_);
    if (listed_.fault.empty()) return verdict;
    if (certificate && certificate->claims_optimum()) return {{.fault = listed_.fault}};
    static_cast<Report&>(verdict) = {.fault = listed_.fault};
    return verdict;
  }

  /// Improved pairs are not the greedy ones. They keep its guarantee if they weigh no less.
  [[nodiscard]] std::string compare_with_greedy(const Report& report) const {
    if (request_.order == Order::lightest) return "the pairs are not the greedy ones: " + report.fault;
    const double greedy = solve_afresh().weight();
    if (report.weight >= greedy) return {};
    return fmt::format("the pairs weigh {}, less than the greedy ones' {}: {}", report.weight, greedy, report.fault);
  }

  /// The prices of any optimum prove every other, so the solver need not be trusted here either.
  [[nodiscard]] std::string compare_with_best() const {
    const detail::Answer best = solve_afresh();
    if (check(best.certificate).optimal) return {};
    return fmt::format("the pairs are not the best: there can be {} of total weight {}", counted(best.size(), "pair"),
                       best.weight());
  }

 private:
  [[nodiscard]] detail::Answer solve_afresh() const {
    return with_errors_in(words_, [this] { return subject_.answer(request_); });
  }

  const Subject& subject_;
  wording::Vocabulary words_;
  ListedPairs listed_;
  Request request_;
};

struct Findings {
  Verdict verdict;
  std::size_t pairs = 0;
  std::string fault;
};

Findings examine(const PairsOnTrial& trial, bool must_be_best, const std::optional<Certificate>& certificate) {
  const Stage stage("verifying");
  Findings found{trial.check(certificate), 0, {}};
  Verdict& verdict = found.verdict;
  if (verdict.valid) found.pairs = trial.pair_count();

  if (!verdict.maximal) {
    found.fault = (verdict.valid ? "the pairs are not maximal: " : "the pairs are not valid: ") + verdict.fault;
  } else if (certificate && !verdict.certified) {
    found.fault = "the certificate does not hold: " + verdict.certificate_fault;
  } else if (must_be_best && !verdict.optimal) {
    found.fault = trial.compare_with_best();
    verdict.optimal = found.fault.empty();
  } else if (!verdict.greedy && !certificate) {
    found.fault = trial.compare_with_greedy(verdict);
  }
  return found;
}

std::string in_words(const Findings& found, graph::Goal goal) {
  if (!found.fault.empty()) return fmt::format("fault: {}\n", found.fault);
  const Verdict& verdict = found.verdict;
  std::string quality = verdict.greedy ? "greedy" : "not the greedy ones, but no lighter";
  if (verdict.certified) quality = share_of_best(verdict.weight, verdict.upper_bound);
  if (verdict.optimal) quality = best_in_words(goal);
  return fmt::format("ok: {} of total weight {}: valid, maximal and {}\n", counted(found.pairs, "pair"), verdict.weight,
                     quality);
}

std::string as_json(const Findings& found, graph::Goal goal, bool has_certificate, bool must_be_best) {
  const Verdict& verdict = found.verdict;
  JsonObject all;
  all.flag("valid", verdict.valid).flag("maximal", verdict.maximal).flag("greedy", verdict.greedy);
  all.count("pairs", found.pairs).number("weight", verdict.weight);
  if (has_certificate) all.flag("certified", verdict.certified).number("upper_bound", verdict.upper_bound);
  if (found.fault.empty()) {
    all.null("fault");
  } else {
    all.text("fault", found.fault);
  }
  if (has_certificate || must_be_best) all.flag("optimal", verdict.optimal);
  if (verdict.optimal) all.text("goal", io::name_of(goal));
  return all.line();
}

}  // namespace

int run(VerifyRequest flags, const StopToken& stop) {
  ReadOptions& reading = flags.input.options;
  reading.stop = stop;
  allow_threads(reading.threads);
  Request request{.order = reading.order,
                  .most_pairs = flags.most_pairs,
                  .threads = reading.threads,
                  .seed = flags.seed,
                  .stop = stop,
                  .cost_limit = flags.cost_limit};
  if (flags.points.given()) detail::solve::imply_lightest(request, false);
  detail::solve::choose_method(request, {.exact = flags.exact});
  require_distinct({{"the graph", flags.input.path},
                    {"the pairs", flags.pairs},
                    {"--against", flags.points.against},
                    {"--certificate", flags.certificate},
                    {"--capacities", flags.capacities.path}},
                   {});

  std::optional<Certificate> certificate;
  if (flags.certificate) {
    certificate = read_certificate(platform::path_named(*flags.certificate));
    // The order that points imply names no goal.
    if (flags.points.given() && request.method != Method::exact) request.order = reading.order;
    detail::solve::take_goal_from(*certificate, request);
    reading.order = request.order;
  }
  if (certificate && !certificate->claims_optimum() && !detail::solve::goal_of(request).seeks_weight_alone()) {
    throw Error(fmt::format("this --certificate bounds the most weight, so it cannot go with {}",
                            request.most_pairs ? "--most-pairs" : "--lightest"));
  }

  Subject subject(flags.input, flags.points);
  NamedGraph& file = subject.file();
  if (certificate) certificate = io::without_doubled_nodes(*certificate, file);
  if (subject.points() != nullptr) detail::solve::imply_lightest(request, false);
  const io::PartnerCounts counts = read_capacities(flags.capacities, file, request);
  // Only the best pairs are sure to leave the least shortfall.
  if (request.at_least) request.method = Method::exact;
  const bool must_be_best = request.method == Method::exact;
  const graph::Goal goal = detail::solve::goal_of(request);
  if (goal.pairs_any_edge()) file.ignored.non_positive = 0;
  warn_of_ignored(file.ignored, subject.file(), reading);
  const Findings found = examine(PairsOnTrial(subject, read_pairs(flags, subject), request), must_be_best, certificate);
  print(flags.json ? as_json(found, goal, certificate.has_value(), must_be_best) : in_words(found, goal));
  return found.fault.empty() ? done : found_fault;
}

}  // namespace pairup::cli
