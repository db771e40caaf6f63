// pairup verify
#include <fmt/format.h>

#include <algorithm>
#include <pairup/pairup.hpp>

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

/// Improved pairs are not the greedy ones. They keep its guarantee if they weigh no less.
std::string compare_with_greedy(const GraphView& graph, const Report& report, const CheckOptions& options) {
  if (options.order == Order::lightest) return "the pairs are not the greedy ones: " + report.fault;
  const double greedy = match(graph, {.order = options.order, .stop = options.stop, .seed = options.seed}).weight();
  if (report.weight >= greedy) return {};
  return fmt::format("the pairs weigh {}, less than the greedy ones' {}: {}", report.weight, greedy, report.fault);
}

/// The prices of any optimum prove every other, so the solver need not be trusted here either.
std::string compare_with_best(const GraphView& graph, std::span<const Node> mates, CheckOptions options) {
  const Optimum best =
      match_exact(graph, {.order = options.order, .most_pairs = options.most_pairs, .stop = options.stop});
  options.certificate = best.certificate;
  if (check(graph, mates, options).optimal) return {};
  return fmt::format("the pairs are not the best: there can be {} of total weight {}",
                     counted(best.matching.size(), "pair"), best.matching.weight());
}

Findings judge(const VerifyRequest& request, const NamedGraph& file, const ListedPairs& listed,
               const std::optional<Certificate>& proof) {
  const Stage stage("verifying");
  const ReadOptions& shared = request.input.options;
  const CheckOptions options{.order = shared.order,
                             .seed = request.seed,
                             .most_pairs = request.most_pairs,
                             .certificate = proof,
                             .stop = shared.stop};
  // A bound holds or fails whatever the pairs are, so it is checked even beside a list that is no matching.
  const std::span<const Node> mates = listed.fault.empty() ? listed.mates : std::span<const Node>();
  Findings found{
      verifier::check(file.graph, mates, options, [&file](Node node) { return node_in_words(file, node); }), 0, {}};
  Verdict& verdict = found.verdict;
  if (!listed.fault.empty()) static_cast<Report&>(verdict) = {.fault = listed.fault};
  if (verdict.valid) found.pairs = (mates.size() - std::ranges::count(mates, unmatched)) / 2;

  if (!verdict.maximal) {
    found.fault = (verdict.valid ? "the pairs are not maximal: " : "the pairs are not valid: ") + verdict.fault;
  } else if (proof && !verdict.certified) {
    found.fault = "the certificate does not hold: " + verdict.certificate_fault;
  } else if (request.exact && !verdict.optimal) {
    found.fault = compare_with_best(file.graph, mates, options);
    verdict.optimal = found.fault.empty();
  } else if (!verdict.greedy && !proof) {
    found.fault = compare_with_greedy(file.graph, verdict, options);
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
  require_distinct(
      {{"the graph", request.input.path}, {"the pairs", request.pairs}, {"--certificate", request.certificate}}, {});

  std::optional<Certificate> proof;
  if (request.certificate) proof = read_certificate(*request.certificate);
  if (proof && !proof->claims_optimum() && graph::Goal(request.input.options.order, request.most_pairs).most_pairs) {
    throw Error(fmt::format("this --certificate bounds the most weight, so it cannot go with {}",
                            request.most_pairs ? "--most-pairs" : "--lightest"));
  }
  NamedGraph file = read_input(request.input);
  if (request.most_pairs) file.ignored.non_positive = 0;
  warn_of_ignored(file.ignored, request.input.options);
  const Findings found = judge(request, file, read_pairs(request, file), proof);
  print(request.json ? as_json(found, request) : in_words(found, request));
  return found.fault.empty() ? done : found_fault;
}

}  // namespace pairup::cli
