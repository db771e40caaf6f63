// A program that stops its calls with a std::stop_token, as those written for pairup 0.2 do. tests/platforms/libcxx
// builds it with -fexperimental-library, and links it to a pairup that was built without.
#include <cstdio>
#include <pairup/pairup.hpp>
#include <thread>
#include <vector>

namespace {

template <class Call>
bool is_cancelled(Call call) {
  try {
    static_cast<void>(call());
  } catch (const pairup::Cancelled&) {
    return true;
  }
  return false;
}

}  // namespace

int main() {
  const std::vector<int> offsets{0, 1, 2}, targets{1, 0};
  const pairup::GraphView graph(offsets, targets);
  std::stop_source source;
  int messages = 0, callbacks = 0;

  // The trace lies after the token, so it is called only if the program and the library agree on the layout.
  const pairup::Options options{.engine = pairup::Engine::protocol,
                                .stop = source.get_token(),
                                .trace = [&messages](const pairup::Message&) { ++messages; }};
  const std::stop_callback on_stop(options.stop, [&callbacks] { ++callbacks; });
  const bool ran = pairup::match(graph, options).size() == 1 && messages == 2 && options.stop == source.get_token();

  source.request_stop();
  pairup::Request request;
  request.stop = source.get_token();
  const bool stopped = is_cancelled([&] { return pairup::match(graph, options); }) &&
                       is_cancelled([&] { return pairup::solve(graph, request); }) && callbacks == 1;

  // This thread ends only when the stop that `waiting = {}` requests reaches the library.
  std::jthread waiting([&graph](const std::stop_token& stop) {
    while (!is_cancelled([&] { return pairup::match_exact(graph, {.stop = stop}); })) std::this_thread::yield();
  });
  waiting = {};

  if (ran && stopped) return 0;
  std::puts(ran ? "a call was not stopped" : "a call that was not stopped went wrong");
  return 1;
}
