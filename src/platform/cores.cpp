#include "platform/cores.hpp"

#include <algorithm>

#include "platform/system.hpp"

#ifdef PAIRUP_LINUX

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>

// These are null unless the program was linked with OpenMP, which may have been as a static library.
extern "C" {
[[gnu::weak, gnu::visibility("default")]] int omp_get_num_places();
[[gnu::weak, gnu::visibility("default")]] int omp_get_place_num_procs(int place);
[[gnu::weak, gnu::visibility("default")]] void omp_get_place_proc_ids(int place, int* cores);
}

namespace pairup::platform {
namespace {

/// The calls of one OpenMP run-time library.
struct Places {
  decltype(&omp_get_num_places) count;
  decltype(&omp_get_place_num_procs) size_of;
  decltype(&omp_get_place_proc_ids) list;

  void add_cores_to(std::vector<int>& cores) const {
    if (count == nullptr || size_of == nullptr || list == nullptr) return;
    for (int place = 0; place < count(); ++place) {
      const std::size_t before = cores.size();
      cores.resize(before + static_cast<std::size_t>(size_of(place)));
      list(place, cores.data() + before);
    }
  }
};

/// No OpenMP pins a thread unless one of these is set.
bool is_pinning_asked_for() {
  constexpr std::array names{"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"};
  return std::ranges::any_of(names, [](const char* name) { return std::getenv(name) != nullptr; });
}

/// Python's packages each load a copy of their own, under a longer name and out of our linker's sight.
std::vector<std::string> loaded_openmp_libraries() {
  std::vector<std::string> paths;
  const auto note = [](dl_phdr_info* library, std::size_t /*size*/, void* list) {
    const std::string_view path = library->dlpi_name, name = path.substr(path.rfind('/') + 1);
    if (name.starts_with("libgomp") || name.starts_with("libomp") || name.starts_with("libiomp"))
      static_cast<std::vector<std::string>*>(list)->emplace_back(path);
    return 0;
  };
  dl_iterate_phdr(note, &paths);
  return paths;
}

template <class Function>
Function find_in(void* library, const char* name) {
  return reinterpret_cast<Function>(dlsym(library, name));
}

}  // namespace

int cores_of_this_thread() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

std::vector<int> job_cores_if_pinned() {
  if (!is_pinning_asked_for()) return {};
  std::vector<int> cores;
  Places{&omp_get_num_places, &omp_get_place_num_procs, &omp_get_place_proc_ids}.add_cores_to(cores);
  // A library that was loaded after another had pinned the thread knows fewer cores, so all are asked.
  for (const std::string& path : loaded_openmp_libraries()) {
    const std::unique_ptr<void, int (*)(void*)> library(dlopen(path.c_str(), RTLD_LAZY | RTLD_NOLOAD), dlclose);
    if (!library) continue;
    Places{find_in<decltype(Places::count)>(library.get(), "omp_get_num_places"),
           find_in<decltype(Places::size_of)>(library.get(), "omp_get_place_num_procs"),
           find_in<decltype(Places::list)>(library.get(), "omp_get_place_proc_ids")}
        .add_cores_to(cores);
  }
  // GOMP_CPU_AFFINITY may name cores that this machine does not have.
  std::erase_if(cores, [existing = sysconf(_SC_NPROCESSORS_CONF)](int core) { return core >= existing; });
  std::ranges::sort(cores);
  cores.erase(std::unique(cores.begin(), cores.end()), cores.end());
  if (std::ssize(cores) <= cores_of_this_thread()) cores.clear();
  return cores;
}

void move_to_cores(std::thread& thread, std::span<const int> cores) {
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  for (const int core : cores) CPU_SET(core, &allowed);
  pthread_setaffinity_np(thread.native_handle(), sizeof allowed, &allowed);
}

}  // namespace pairup::platform

#else

namespace pairup::platform {

// Only on Linux does a new thread inherit the pinning of the one that starts it.
int cores_of_this_thread() { return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1); }
std::vector<int> job_cores_if_pinned() { return {}; }
void move_to_cores(std::thread& /*thread*/, std::span<const int> /*cores*/) {}

}  // namespace pairup::platform

#endif
