// pairup convert and pairup generate: each gets a graph and writes it.
#include <fmt/format.h>

#include "generate/generate.hpp"
#include "pairup/commands.hpp"
#include "pairup/console.hpp"
#include "pairup/files.hpp"
#include "pairup/process.hpp"
#include "pairup/summary.hpp"

namespace pairup::cli {
namespace {

int save(const NamedGraph& file, Destination destination, const StopToken& stop) {
  destination.options.stop = stop;
  write_destination(destination, file);
  say(fmt::format("wrote {} and {}", counted(file.graph.node_count(), "node"),
                  counted(file.graph.arc_count() / 2, "edge")));
  return done;
}

NamedGraph make(const GenerateRequest& request, const StopToken& stop) {
  const Stage stage("generating");
  const Graph graph = generate::make(request.family, request.scale, request.seed);
  return NamedGraph(graph, {.stop = stop});
}

}  // namespace

int run(ConvertRequest request, const StopToken& stop) {
  request.input.options.stop = stop;
  request.destination.options.threads = request.input.options.threads;
  allow_threads(request.input.options.threads);
  require_distinct({{"the graph", request.input.path}}, {{"the output", request.destination.path}});
  const NamedGraph file = read_input(request.input);
  // Edges of weight zero or less are written too.
  warn_of_ignored({.loops = file.ignored.loops, .repeats = file.ignored.repeats}, file, request.input.options);
  if (const std::string reading = file.reading(); !reading.empty()) say(reading);
  return save(file, std::move(request.destination), stop);
}

int run(GenerateRequest request, const StopToken& stop) {
  const NamedGraph file = make(request, stop);
  return save(file, std::move(request.destination), stop);
}

}  // namespace pairup::cli
