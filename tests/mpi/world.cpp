#include "mpi/world.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <random>

#include "graph/csr.hpp"
#include "mpi/access.hpp"

namespace pairup::testing {

const World& world() {
  static const World started = [] {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    std::atexit([] { MPI_Finalize(); });
    World all{MPI_COMM_WORLD, 0, 0};
    MPI_Comm_rank(all.communicator, &all.self);
    MPI_Comm_size(all.communicator, &all.size);
    return all;
  }();
  return started;
}

std::vector<std::uint64_t> seeds(int on_one_rank) {
  std::vector<std::uint64_t> all(2 * on_one_rank / (world().size + 1));
  std::iota(all.begin(), all.end(), 1000 * world().size);
  return all;
}

Slice::Slice(const GraphView& graph, std::uint64_t seed) : graph_(graph) {
  const std::uint64_t nodes = graph.node_count();
  std::mt19937_64 random(seed);
  std::vector<Node> cuts{0, graph.node_count()};
  for (int rank = 1; rank < world().size; ++rank) {
    const Node drawn = random() % 4 == 0 ? cuts[random() % cuts.size()] : random() % (nodes + 1);
    cuts.push_back(seed == 0 ? nodes * rank / world().size : drawn);
  }
  std::ranges::sort(cuts);
  first_ = cuts[world().self];
  end_ = cuts[world().self + 1];
  for (Node node = first_; node <= end_; ++node) wide_offsets_.push_back(graph.offset(node) - graph.offset(first_));
  narrow_offsets_.assign(wide_offsets_.begin(), wide_offsets_.end());
}

mpi::Rows Slice::rows() const {
  using detail::Element;
  const auto part = [&](const detail::Array& array) {
    if (array.element == Element::none) return array;
    const std::size_t width = graph::is_wide(array.element) || array.element == Element::float64 ? 8 : 4;
    return detail::Array{static_cast<const char*>(array.data) + width * graph_.offset(first_), wide_offsets_.back(),
                         array.element};
  };
  const bool wide = graph::is_wide(detail::Access::offsets(graph_).element);
  return mpi::Access::rows(wide ? detail::erase(wide_offsets_) : detail::erase(narrow_offsets_),
                           part(detail::Access::targets(graph_)), part(detail::Access::weights(graph_)));
}

}  // namespace pairup::testing
