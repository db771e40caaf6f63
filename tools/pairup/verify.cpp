// pairup verify
#include <fmt/format.h>

#include <pairup/pairup.hpp>

#include "b_match/exact/exact.hpp"
#include "pairup/commands.hpp"
#include "pairup/console.hpp"
#include "pairup/files.hpp"
#include "pairup/json.hpp"
#include "pairup/pairs_reader.hpp"
#include "pairup/process.hpp"
#include "pairup/summary.hpp"
#include "verify/verifier.hpp"

namespace pairup::cli {
namespace {

struct Findings {
  Verdict verdict;
  std::size_t pairs = 0;
  std::string fault;
};

/// The listed pairs, and the library's calls for a graph with capacities or without.
class Judge {
 public:
  Judge(const VerifyRequest& request, const NamedGraph& file)
      : graph_(file.graph), name_([&file](Node node) { return node_in_words(file, node); }) {
    if (request.capacities.given()) capacities_ = read_capacities(request.capacities, file, request.input.options.stop);
    listed_ = read_pairs(request, file);
    // A bound holds or fails whatever the pairs are, so it is checked even beside a list that is no matching.
    if (!listed_.fault.empty()) listed_ = {{}, {}, listed_.fault};
  }

  [[nodiscard]] std::size_t pair_count() const { return listed_.pairs.size(); }

  [[nodiscard]] Verdict check(const CheckOptions& options) const {
    Verdict verdict = capacities_ ? verifier::b_check(graph_, *capacities_, listed_.pairs, options, name_)
                                  : verifier::check(graph_, listed_.mates, options, name_);
    if (!listed_.fault.empty()) static_cast<Report&>(verdict) = {.fault = listed_.fault};
    return verdict;
  }

  /// Improved pairs are not the greedy ones. They keep its guarantee if they weigh no less.
  [[nodiscard]] std::string compare_with_greedy(const Report& report, const CheckOptions& options) const {
    if (options.order == Order::lightest) return "the pairs are not the greedy ones: " + report.fault;
    const Options asked{.order = options.order, .stop = options.stop, .seed = options.seed};
    const double greedy = capacities_ ? b_match(graph_, *capacities_, asked).weight() : match(graph_, asked).weight();
    if (report.weight >= greedy) return {};
    return fmt::format("the pairs weigh {}, less than the greedy ones' {}: {}", report.weight, greedy, report.fault);
  }

  /// The prices of any optimum prove every other, so the solver need not be trusted here either.
  [[nodiscard]] std::string compare_with_best(CheckOptions options) const {
    const auto compare = [&](const auto& best, const Certificate& proof) {
      options.certificate = proof;
      if (check(options).optimal) return std::string();
      return fmt::format("the pairs are not the best: there can be {} of total weight {}", counted(best.size(), "pair"),
                         best.weight());
    };
    const ExactOptions asked{.order = options.order, .most_pairs = options.most_pairs, .stop = options.stop};
    if (capacities_) {
      const BMatching best = b_matching::match_exact(graph_, *capacities_, asked, name_);
      return compare(best, best.certificate());
    }
    const Optimum best = match_exact(graph_, asked);
    return compare(best.matching, best.certificate);
  }

 private:
  const GraphView& graph_;
  verifier::NodeNamer name_;
  std::optional<std::vector<std::int64_t>> capacities_;
  ListedPairs listed_;
};

Findings examine(const VerifyRequest& request, const Judge& judge, const std::optional<Certificate>& proof) {
  const Stage stage("verifying");
  const ReadOptions& shared = request.input.options;
  const CheckOptions options{.order = shared.order,
                             .seed = request.seed,
                             .most_pairs = request.most_pairs,
                             .certificate = proof,
                             .stop = shared.stop};
  Findings found{judge.check(options), 0, {}};
  Verdict& verdict = found.verdict;
  if (verdict.valid) found.pairs = judge.pair_count();

  if (!verdict.maximal) {
    found.fault = (verdict.valid ? "the pairs are not maximal: " : "the pairs are not valid: ") + verdict.fault;
  } else if (proof && !verdict.certified) {
    found.fault = "the certificate does not hold: " + verdict.certificate_fault;
  } else if (request.exact && !verdict.optimal) {
    found.fault = judge.compare_with_best(options);
    verdict.optimal = found.fault.empty();
  } else if (!verdict.greedy && !proof) {
    found.fault = judge.compare_with_greedy(verdict, options);
  }
  return found;
}

std::string in_words(const Findings& found, const VerifyRequest& request) {
  if (!found.fault.empty()) return fmt::format("fault: {}\n", found.fault);
  const Verdict& verdict = found.verdict;
  std::string quality = verdict.greedy ? "greedy" : "not the greedy ones, but no lighter";
  if (verdict.certified) quality = share_of_best(verdict.weight, verdict.upper_bound);
  if (verdict.optimal) quality = best_in_words(graph::Goal(request.input.options.order, request.most_pairs));
  return fmt::format("ok: {} of total weight {}: valid, maximal and {}\n", counted(found.pairs, "pair"), verdict.weight,
                     quality);
}

std::string as_json(const Findings& found, const VerifyRequest& request) {
  const Verdict& verdict = found.verdict;
  JsonObject all;
  all.flag("valid", verdict.valid).flag("maximal", verdict.maximal).flag("greedy", verdict.greedy);
  all.count("pairs", found.pairs).number("weight", verdict.weight);
  if (request.certificate) all.flag("certified", verdict.certified).number("upper_bound", verdict.upper_bound);
  found.fault.empty() ? all.null("fault") : all.text("fault", found.fault);
  if (request.certificate || request.exact) all.flag("optimal", verdict.optimal);
  return all.line();
}

}  // namespace

int run(VerifyRequest request, const std::stop_token& stop) {
  request.input.options.stop = stop;
  request.exact |= request.most_pairs;
  if (request.exact && request.seed != 0)
    throw Error(fmt::format("{} cannot go with --seed", request.most_pairs ? "--most-pairs" : "--exact"));
  require_distinct({{"the graph", request.input.path},
                    {"the pairs", request.pairs},
                    {"--certificate", request.certificate},
                    {"--capacities", request.capacities.path}},
                   {});

  std::optional<Certificate> proof;
  if (request.certificate) proof = read_certificate(*request.certificate);
  if (proof && !proof->claims_optimum() && graph::Goal(request.input.options.order, request.most_pairs).most_pairs) {
    throw Error(fmt::format("this --certificate bounds the most weight, so it cannot go with {}",
                            request.most_pairs ? "--most-pairs" : "--lightest"));
  }
  NamedGraph file = read_input(request.input);
  if (request.most_pairs) file.ignored.non_positive = 0;
  warn_of_ignored(file.ignored, request.input.options);
  const Findings found = examine(request, Judge(request, file), proof);
  print(request.json ? as_json(found, request) : in_words(found, request));
  return found.fault.empty() ? done : found_fault;
}

}  // namespace pairup::cli
