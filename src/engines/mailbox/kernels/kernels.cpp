#include "engines/mailbox/kernels/kernels.hpp"

namespace pairup::engines::mailbox {

void throw_unsound_rows() { throw UnsoundRows(); }

std::vector<std::string_view> instruction_sets() {
  std::vector<std::string_view> names;
  for (const VectorKernels& kernels : vector_kernels()) names.push_back(kernels.name);
  names.emplace_back("portable");
  return names;
}

ScoredRows::ScoredRows(const GraphView& view, const Scale& weight_scale, graph::Precedence tie_order,
                       std::string_view instruction_set, std::uint64_t least_id)
    : graph(view),
      offsets(detail::Access::offsets(view)),
      scale(weight_scale),
      precedence(tie_order),
      first_id(least_id),
      portable(portable_kernels(view, scale, false)),
      kernels_(portable),
      observed_(portable_kernels(view, scale, true)),
      targets_(reinterpret_cast<std::uintptr_t>(detail::Access::targets(view).data)),
      weights_(reinterpret_cast<std::uintptr_t>(detail::Access::weights(view).data)) {
  graph::visit(view, [this]<class Csr>(const Csr&) {
    target_size_ = sizeof(typename Csr::Target);
    weight_size_ = Csr::weighted ? sizeof(typename Csr::Weight) : 0;
  });
  if (weight_size_ == 0) weights_ = targets_;  // a prefetch of address 0 would walk the page table each time
  // The vector kernels add one to a score, which would overflow if the least 64-bit integer may be paired.
  if (scale.shift() == 0 && scale.order() != Order::heaviest) return;
  // They take the first id off a target in the target's own type.
  if (target_size_ == sizeof(Node) && first_id + view.node_count() > unmatched) return;
  for (const VectorKernels& kernels : vector_kernels()) {
    if (!instruction_set.empty() && instruction_set != kernels.name) continue;
    kernels_ = kernels.for_graph(*this);
    return;
  }
}

bool ScoredRows::offsets_rise(Range nodes) const {
  return offsets.rise(nodes.first, nodes.last) && offsets[nodes.last] <= graph.arc_count();
}

}  // namespace pairup::engines::mailbox
