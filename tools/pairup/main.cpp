#include <iostream>

#include "pairup/commands.hpp"
#include "pairup/console.hpp"
#include "pairup/files.hpp"
#include "pairup/process.hpp"

namespace pairup::cli {

int run(const TextRequest& request, const std::stop_token& /*stop*/) {
  print(request.text);
  return done;
}

int run(stress::Plan plan, const std::stop_token& stop) {
  plan.stop = stop;
  std::ostream nowhere(nullptr);
  return stress::run(plan, std::cout, on_terminal() ? std::cerr : nowhere) ? done : found_fault;
}

}  // namespace pairup::cli

int main(int argc, char** argv) {
  using namespace pairup::cli;
  reserve_standard_streams();
  const int status = run_guarded([&] {
    const std::stop_token stop = take_over_signals();
    return std::visit([&stop](const auto& request) { return run(request, stop); }, parse_arguments(argc, argv));
  });
  end_if_signalled();
  return status;
}
