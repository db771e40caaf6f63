// pairup-bench-mpi: times pairup::mpi on 1, 2, 4, ... of its ranks beside as many threads, and checks every answer.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <pairup/mpi.hpp>
#include <pairup/pairup.hpp>
#include <thread>

#include "generate/generate.hpp"
#include "harness/measure.hpp"
#include "harness/memory.hpp"
#include "mpi/access.hpp"
#include "pairup-mpi/share.hpp"

namespace pairup::bench {
namespace {

constexpr int repeats = 5;

/// Ranks that share a CPU still give true counts and memory, but no time worth having.
bool is_timed(int ranks) { return static_cast<std::size_t>(ranks) <= usable_cpus().size(); }

/// A barrier that leaves the cores to whoever is being timed.
void sleep_until_all_arrive() {
  MPI_Request barrier = MPI_REQUEST_NULL;
  mpi::check(MPI_Ibarrier(MPI_COMM_WORLD, &barrier));
  for (int done = 0; done == 0; mpi::check(MPI_Test(&barrier, &done, MPI_STATUS_IGNORE))) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

std::uint64_t cut_arcs(const mpi::Share& share, mpi::Node first) {
  const std::span targets(static_cast<const Node*>(share.targets.data), share.targets.size);
  const std::size_t rows = share.offsets.size() - 1;
  return static_cast<std::uint64_t>(std::ranges::count_if(targets, [=](Node node) { return node - first >= rows; }));
}

/// Collective. Rank 0 has the workload.
void check_answer(const mpi::Ranks& ranks, const mpi::Matching& matching, Workload& workload) {
  const std::vector<Node> own(matching.mates().begin(), matching.mates().end());  // one `unmatched` becomes the other
  const std::vector<int> counts = ranks.gather(static_cast<int>(own.size()));
  std::vector<int> starts(counts.size());
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  std::vector<Node> mates(workload.graph().node_count());
  mpi::check(MPI_Gatherv(own.data(), static_cast<int>(own.size()), MPI_UINT32_T, mates.data(), counts.data(),
                         starts.data(), MPI_UINT32_T, 0, ranks.communicator()));
  if (ranks.self() == 0) workload.check(mates);
}

struct Figures {
  double seconds = HUGE_VAL;
  std::uint64_t row_bytes = 0, call_bytes = 0;  ///< On the rank where each is greatest.
  std::uint64_t cut_edges = 0;
  mpi::Stats stats;
};

Figures measure_ranks(const mpi::Ranks& ranks, Workload& workload) {
  const mpi::Share share = mpi::scatter(ranks, workload.graph());
  Figures figures;
  figures.row_bytes = std::ranges::max(ranks.gather(share.bytes()));
  const PeakMemory memory;
  const int calls = ranks.gather(is_timed(ranks.size()) ? repeats : 1).front();
  for (int repeat = 0; repeat < calls; ++repeat) {
    mpi::check(MPI_Barrier(ranks.communicator()));
    const double start = MPI_Wtime();
    const mpi::Matching matching = mpi::match(ranks.communicator(), share.rows());
    figures.seconds = std::min(figures.seconds, std::ranges::max(ranks.gather(MPI_Wtime() - start)));
    if (repeat == 0) {
      figures.call_bytes = std::ranges::max(ranks.gather(memory.bytes().value_or(0)));
      const std::vector cut = ranks.gather(cut_arcs(share, matching.first_node()));
      figures.cut_edges = std::reduce(cut.begin(), cut.end()) / 2;
      figures.stats = matching.stats();
    }
    check_answer(ranks, matching, workload);
  }
  return figures;
}

void print_row(const std::string& family, Workload& workload, int count, const Figures& figures) {
  const bool timed = is_timed(count);
  const auto milliseconds = [](double seconds) { return fmt::format("{:.1f}", seconds * 1e3); };
  const auto megabytes = [](std::uint64_t bytes) { return static_cast<double>(bytes) / 1e6; };
  fmt::print("| {} | {} | {} | {} | {} | {:.1f} | {:.1f} | {} | {} | {} | {} | {} |\n", family,
             workload.graph().arc_count() / 2, count, timed ? milliseconds(figures.seconds) : "",
             timed ? milliseconds(measure("mailbox", workload, {count}, repeats).best_seconds()) : "",
             megabytes(figures.row_bytes), megabytes(figures.call_bytes), figures.cut_edges, figures.stats.requests,
             figures.stats.drops, figures.stats.bytes, figures.stats.rounds);
  std::fflush(stdout);
}

void run_family(const mpi::Ranks& world, const std::string& family, int scale) {
  const bool leader = world.self() == 0;
  Workload workload(leader ? generate::make(family, scale) : Graph());
  for (int count = 1; count / 2 < world.size(); count *= 2) {
    sleep_until_all_arrive();
    MPI_Comm some = MPI_COMM_NULL;
    mpi::check(MPI_Comm_split(MPI_COMM_WORLD, world.self() < count ? 0 : MPI_UNDEFINED, 0, &some));
    if (some == MPI_COMM_NULL) continue;
    const Figures figures = measure_ranks(mpi::Ranks(some), workload);
    mpi::check(MPI_Comm_free(&some));
    if (leader) print_row(family, workload, std::min(count, world.size()), figures);
  }
  sleep_until_all_arrive();
}

void run(std::vector<std::string> families, int scale) {
  if (families.empty()) {
    for (const generate::Family& family : generate::families()) {
      if (!family.hard) families.emplace_back(family.name);
    }
  }
  const mpi::Ranks world(MPI_COMM_WORLD);
  if (world.self() == 0) {
    fmt::print(
        "| family | edges | ranks | ms | ms on as many threads | rows, MB a rank | call, MB a rank | cut edges | "
        "requests | drops | bytes | rounds |\n"
        "| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |\n");
  }
  for (const std::string& family : families) run_family(world, family, scale);
}

}  // namespace
}  // namespace pairup::bench

int main(int argc, char** argv) {
  const int scale = argc > 1 ? std::atoi(argv[1]) : 0;
  if (scale < 1 || scale > 28) {  // beyond that, the mates are too many to gather in one message
    std::fputs("usage: mpirun --bind-to none -n RANKS pairup-bench-mpi SCALE [FAMILY...], with a scale up to 28\n",
               stderr);
    return 2;
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  try {
    pairup::bench::run({argv + 2, argv + argc}, scale);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  MPI_Finalize();
}
