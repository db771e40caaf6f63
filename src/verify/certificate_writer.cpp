#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <string>

#include "io/write/output_file.hpp"
#include "runtime/float_mode.hpp"
#include "verify/certificate.hpp"
#include "verify/certificate_words.hpp"

namespace pairup {
namespace certificate {
namespace {

class Writer {
 public:
  explicit Writer(const std::function<void(std::string_view)>& sink) : sink_(sink) {}

  void operator()(const Bound& proof) {
    line("{} 1\nbound {}\nprices {}", signature, proof.bound, proof.prices.size());
    for (const double price : proof.prices) line("{}", price);
    sink_(text_ + "end\n");
  }

  void operator()(const Optimality& proof) {
    const auto* const goal = std::ranges::find_if(goal_names, [&](auto named) { return named.second == proof.goal; });
    line("{} 2\ngoal {}\nunit {}\nbonus {}", signature, goal->first, proof.unit, proof.bonus);
    line("sets {}", proof.sets.size());
    for (const OddSet& set : proof.sets) price_in(set.price, set.parent);
    line("prices {}", proof.prices.size());
    for (std::size_t node = 0; node < proof.prices.size(); ++node) price_in(proof.prices[node], proof.set_of[node]);
    line("barrier {}", proof.barrier.size());
    for (const Node node : proof.barrier) line("{}", node);
    sink_(text_ + "end\n");
  }

 private:
  void price_in(graph::Wide price, SetId set) { set == no_set ? line("{}", price) : line("{} {}", price, set); }

  template <class... Values>
  void line(fmt::format_string<const Values&...> form, const Values&... values) {
    constexpr std::size_t piece = std::size_t{1} << 16;
    fmt::format_to(std::back_inserter(text_), form, values...);
    text_ += '\n';
    if (text_.size() < piece) return;
    sink_(text_);
    text_.clear();
  }

  const std::function<void(std::string_view)>& sink_;
  std::string text_;
};

}  // namespace

void write(const Certificate& certificate, const std::function<void(std::string_view)>& sink) {
  const runtime::DefaultFloatMode mode;
  std::visit(Writer(sink), content_of(certificate));
}

}  // namespace certificate

void write_certificate(const Certificate& certificate, const std::filesystem::path& path) {
  io::OutputFile file(path);
  certificate::write(certificate, [&file](std::string_view text) { file.write(text); });
  file.commit();
}

}  // namespace pairup
