// pairup verify
#include <fmt/core.h>

#include <algorithm>
#include <iostream>
#include <pairup/pairup.hpp>

#include "pairup/commands.hpp"
#include "pairup/console.hpp"
#include "pairup/files.hpp"
#include "pairup/json.hpp"
#include "pairup/pairs_reader.hpp"
#include "pairup/process.hpp"
#include "pairup/summary.hpp"
#include "verify/certificate.hpp"
#include "verify/verifier.hpp"

namespace pairup::cli {
namespace {

struct Verdict {
  Report report;
  std::size_t pairs = 0;
  std::optional<double> upper_bound;  // from a certificate that holds
  std::string fault;
};

/// Improved pairs are not the greedy ones. They keep its guarantee if they weigh no less.
std::string compare_with_greedy(const GraphView& graph, const Report& report, const ReadOptions& options) {
  if (options.order == Order::lightest) return "the pairs are not the greedy ones: " + report.fault;
  const double greedy = match(graph, {.order = options.order, .stop = options.stop}).weight();
  if (report.weight >= greedy) return {};
  return fmt::format("the pairs weigh {}, less than the greedy ones' {}: {}", report.weight, greedy, report.fault);
}

Verdict judge(const VerifyRequest& request, const NamedGraph& file, const ListedPairs& listed,
              const std::optional<certificate::Certificate>& proof) {
  const Stage stage("verifying");
  const ReadOptions& options = request.input.options;
  const auto name = [&file](Node node) { return node_in_words(file, node); };
  Verdict verdict;
  verdict.report = listed.fault.empty() ? verifier::examine(file.graph, listed.mates, options.order, name)
                                        : Report{.fault = listed.fault};
  const Report& report = verdict.report;
  if (report.valid) verdict.pairs = (listed.mates.size() - std::ranges::count(listed.mates, unmatched)) / 2;
  if (proof) {
    const std::string fault = certificate::find_fault(file.graph, *proof, options.order, name);
    if (fault.empty()) verdict.upper_bound = proof->bound;
    if (!fault.empty()) verdict.fault = "the certificate does not hold: " + fault;
  }
  if (!report.maximal) {
    verdict.fault = (report.valid ? "the pairs are not maximal: " : "the pairs are not valid: ") + report.fault;
  } else if (!report.greedy && !proof) {
    verdict.fault = compare_with_greedy(file.graph, report, options);
  }
  return verdict;
}

std::string in_words(const Verdict& verdict) {
  if (!verdict.fault.empty()) return fmt::format("fault: {}\n", verdict.fault);
  const Report& report = verdict.report;
  const std::string quality = verdict.upper_bound ? share_of_best(report.weight, *verdict.upper_bound)
                              : report.greedy     ? "greedy"
                                                  : "not the greedy ones, but no lighter";
  return fmt::format("ok: {} of total weight {}: valid, maximal and {}\n", counted(verdict.pairs, "pair"),
                     report.weight, quality);
}

std::string as_json(const Verdict& verdict, bool with_certificate) {
  const Report& report = verdict.report;
  JsonObject all;
  all.flag("valid", report.valid).flag("maximal", report.maximal).flag("greedy", report.greedy);
  all.count("pairs", verdict.pairs).number("weight", report.weight);
  if (with_certificate) {
    all.flag("certified", verdict.upper_bound.has_value());
    verdict.upper_bound ? all.number("upper_bound", *verdict.upper_bound) : all.null("upper_bound");
  }
  return (verdict.fault.empty() ? all.null("fault") : all.text("fault", verdict.fault)).line();
}

}  // namespace

int run(VerifyRequest request, const std::stop_token& stop) {
  request.input.options.stop = stop;
  if (request.certificate && request.input.options.order == Order::lightest) {
    throw Error("--certificate bounds the most weight, so it cannot go with --lightest");
  }
  require_distinct(
      {{"the graph", request.input.path}, {"the pairs", request.pairs}, {"--certificate", request.certificate}}, {});

  std::optional<certificate::Certificate> proof;
  if (request.certificate) {
    proof = request.certificate == "-" ? certificate::read(std::cin, "standard input")
                                       : certificate::read(*request.certificate);
  }
  const NamedGraph file = read_input(request.input);
  warn_of_ignored(file.ignored, request.input.options);
  const Verdict verdict = judge(request, file, read_pairs(request, file), proof);
  print(request.json ? as_json(verdict, proof.has_value()) : in_words(verdict));
  return verdict.fault.empty() ? done : found_fault;
}

}  // namespace pairup::cli
