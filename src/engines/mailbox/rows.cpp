#include "engines/mailbox/rows.hpp"

namespace pairup::engines::mailbox {

std::vector<std::string_view> instruction_sets() {
  std::vector<std::string_view> names;
  for (const VectorKernels& kernels : vector_kernels()) names.push_back(kernels.name);
  names.emplace_back("portable");
  return names;
}

Rows::Rows(const GraphView& view, const Scale& weight_scale, std::string_view instruction_set, std::uint64_t least_id)
    : graph(view),
      offsets(detail::Access::offsets(view)),
      scale(weight_scale),
      first_id(least_id),
      portable(portable_kernels(view)),
      kernels_(portable),
      targets_(reinterpret_cast<std::uintptr_t>(detail::Access::targets(view).data)),
      weights_(reinterpret_cast<std::uintptr_t>(detail::Access::weights(view).data)) {
  graph::visit(view, [this]<class Csr>(const Csr&) {
    target_size_ = sizeof(typename Csr::Target);
    weight_size_ = Csr::weighted ? sizeof(typename Csr::Weight) : 0;
  });
  if (weight_size_ == 0) weights_ = targets_;  // a prefetch of address 0 would walk the page table each time
  // The vector kernels add one to a score, for which the least 64-bit integer leaves no room if it may be paired.
  if (scale.shift() == 0 && scale.order() != Order::heaviest) return;
  for (const VectorKernels& kernels : vector_kernels()) {
    if (!instruction_set.empty() && instruction_set != kernels.name) continue;
    kernels_ = kernels.for_graph(view, scale.order());
    return;
  }
}

}  // namespace pairup::engines::mailbox
