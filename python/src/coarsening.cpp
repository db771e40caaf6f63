#include "coarsening.hpp"

#include <nanobind/stl/optional.h>

#include <pairup/coarsen.hpp>

#include "graph/access.hpp"
#include "graph/convert.hpp"
#include "graph/faults.hpp"
#include "interruptible.hpp"
#include "source.hpp"

namespace pairup::python {
namespace {

using detail::Access;

/// Nothing else refers to the graph, so Python may as well write to it.
nb::object share(const Graph& graph, const detail::Array& array) {
  nb::object shared;
  graph::visit_array(array, [&]<class Value>(const Value* first) {
    shared = to_numpy(graph, const_cast<Value*>(first), {array.size});
  });
  return shared;
}

template <class Value>
nb::object share(std::vector<Value> values) {
  Value* const first = values.data();
  const std::size_t size = values.size();
  return to_numpy(std::move(values), first, {size});
}

/// With a `map`, it only contracts.
nb::tuple make_level(const Source& source, const std::optional<Vector>& map, const std::optional<Vector>& node_weights,
                     const std::optional<Vector>& groups, CoarsenOptions options) {
  const Graph& graph = source.file.graph;
  const Integers given_map = integers_of(map);
  options.node_weights = integers_of(node_weights);
  options.groups = integers_of(groups);
  Level level;
  // A hierarchy is many calls, and one that is over in some milliseconds is not worth a thread to watch it.
  run_interruptibly((graph.arc_count() + graph.node_count()) / 8, [&](const StopToken& stop) {
    options.stop = stop;
    level = map ? contract(graph, given_map, options) : coarsen(graph, options);
  });
  const Graph& coarse = level.graph;
  return nb::make_tuple(share(coarse, Access::offsets(coarse)), share(coarse, Access::targets(coarse)),
                        share(coarse, Access::weights(coarse)), share(std::move(level.node_weights)),
                        share(std::move(level.map)));
}

/// For a matrix that the quick test did not pass: it has an entry twice, or a fault that is now named.
Source validated(const Vector& offsets, const Vector& targets, const Vector& weights, int threads) {
  Source source{.file = {}, .borrowed = {offsets, targets, weights}};
  source.file.graph = Access::graph(Access::view(ids_of(offsets), ids_of(targets), weights_of(weights)), nullptr);
  run_interruptibly(0, [&](const StopToken&) { graph::validate_on(source.file.graph, threads); });
  return source;
}

}  // namespace

void define_coarsening(nb::module_& module) {
  nb::enum_<Rating>(module, "Rating")
      .value("weight", Rating::weight)
      .value("expansion", Rating::expansion)
      .value("normalized_cut", Rating::normalized_cut)
      .value("diagonal", Rating::diagonal);
  nb::enum_<Leftovers>(module, "Leftovers")
      .value("alone", Leftovers::alone)
      .value("two_hop", Leftovers::two_hop)
      .value("join", Leftovers::join);
  nb::class_<CoarsenOptions>(module, "CoarsenOptions")
      .def(nb::init<>())
      .def_rw("max_node_weight", &CoarsenOptions::max_node_weight, nb::arg().none())
      .def_rw("rating", &CoarsenOptions::rating)
      .def_rw("leftovers", &CoarsenOptions::leftovers)
      .def_rw("loops", &CoarsenOptions::loops)
      .def_rw("seed", &CoarsenOptions::seed)
      .def_rw("order", &CoarsenOptions::order)
      .def_rw("threads", &CoarsenOptions::threads);
  const auto array = nb::arg().noconvert();
  const auto optional = nb::arg().noconvert().none();
  module.def("make_level", make_level, nb::arg(), optional, optional, optional, nb::arg());
  module.def("validated", validated, array, array, array, nb::arg());
}

}  // namespace pairup::python
