#include "verify/certificate.hpp"

#include <memory>
#include <utility>

#include "graph/access.hpp"

namespace pairup {

struct detail::Proof {
  certificate::Content content;
};

Certificate certificate::wrap(Content content) {
  return detail::Access::certificate(std::make_shared<const detail::Proof>(detail::Proof{std::move(content)}));
}

const certificate::Content& certificate::content_of(const Certificate& certificate) {
  static const Content empty;
  const detail::Proof* const proof = detail::Access::proof(certificate);
  return proof != nullptr ? proof->content : empty;
}

Certificate::Certificate(const Improvement& improvement)
    : Certificate(certificate::wrap(certificate::Bound{improvement.upper_bound, improvement.prices})) {}

bool Certificate::claims_optimum() const noexcept {
  return std::holds_alternative<certificate::Optimality>(certificate::content_of(*this));
}

}  // namespace pairup
