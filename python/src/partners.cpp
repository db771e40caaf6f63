// The calls with capacities.
#include "partners.hpp"

#include <nanobind/stl/optional.h>

#include <vector>

#include "interruptible.hpp"
#include "method.hpp"
#include "source.hpp"

namespace pairup::python {
namespace {

nb::tuple find_partners(const Source& source, const Input& capacities, const Method& method,
                        const ReadOptions& options) {
  const Graph& graph = source.file.graph;
  const Integers each = integers_of(capacities);
  BMatching found;
  std::vector<Pair> pairs;
  run_interruptibly((graph.arc_count() + graph.node_count()) * (method.exact ? 128 : 4),
                    [&](const std::stop_token& stop) {
                      found = method.exact ? b_match_exact(graph, each, method.to_solve(options, stop))
                                           : b_match(graph, each, method.to_match(options, stop));
                      pairs = found.pairs();
                    });
  Node* const ends = pairs.empty() ? nullptr : pairs.front().data();
  return nb::make_tuple(to_numpy(std::move(pairs), ends, {found.size(), 2}), found.weight(),
                        method.exact ? nb::cast(found.certificate(), nb::rv_policy::copy) : nb::none());
}

nb::tuple check_partners(const Source& source, const Input& capacities, const Input& ends, const Method& method,
                         const ReadOptions& options, const std::optional<Certificate>& proof) {
  const auto* const ids = static_cast<const Node*>(erase_one_of<Node>(ends).data);
  std::vector<Pair> pairs(ends.size() / 2);
  for (std::size_t at = 0; at < pairs.size(); ++at) pairs[at] = {ids[2 * at], ids[2 * at + 1]};
  const Integers each = integers_of(capacities);
  Verdict found;
  run_interruptibly(source.file.graph.arc_count(), [&](const std::stop_token& stop) {
    found = b_check(source.file.graph, each, pairs, method.to_check(options, proof, stop));
  });
  return fields_of(found);
}

}  // namespace

void define_partners(nb::module_& module) {
  const auto array = nb::arg().noconvert();
  module.def("b_match", find_partners, nb::arg(), array, nb::arg(), nb::arg());
  module.def("b_check", check_partners, nb::arg(), array, array, nb::arg(), nb::arg(), nb::arg().none());
}

}  // namespace pairup::python
