#include "graph/fingerprint.hpp"

#include <chrono>
#include <random>

#if defined(__x86_64__)
#include <cpuid.h>
#include <immintrin.h>
#endif

namespace pairup::graph {
namespace {

const std::array<std::uint64_t, 8>& process_keys() {
  static const auto keys = [] {
    std::mt19937_64 random(static_cast<std::uint64_t>(std::chrono::system_clock::now().time_since_epoch().count()));
    std::array<std::uint64_t, 8> drawn{};
    for (std::uint64_t& key : drawn) key = random();
    return drawn;
  }();
  return keys;
}

#if defined(__x86_64__)
bool has_vector_aes() {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  return __builtin_cpu_supports("avx2") && __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) != 0 &&
         (ecx & bit_VAES) != 0;
}

[[gnu::target("avx2")]] __m256i load_twice(const void* from) {
  return _mm256_broadcastsi128_si256(_mm_loadu_si128(static_cast<const __m128i*>(from)));
}

/// Four rounds of AES on each half. After only three, any 256 records that differ in a single byte would cancel.
[[gnu::target("avx2,vaes")]] __m256i encipher(__m256i block, const __m256i (&keys)[4]) {
  block = _mm256_aesenc_epi128(_mm256_aesenc_epi128(block ^ keys[0], keys[1]), keys[2]);
  return _mm256_aesenc_epi128(_mm256_aesenc_epi128(block, keys[3]), keys[0]);
}

[[gnu::target("avx2,vaes")]] std::uint64_t encipher_all(std::span<const EdgeRecord> records,
                                                        const std::uint64_t* words) {
  const __m256i keys[]{load_twice(words), load_twice(words + 2), load_twice(words + 4), load_twice(words + 6)};
  __m256i sum = _mm256_setzero_si256();
#pragma GCC unroll 4
  for (std::size_t at = 0; at < records.size() / 2; ++at) {
    sum ^= encipher(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(&records[2 * at])), keys);
  }
  if (records.size() % 2 != 0) sum ^= encipher(load_twice(&records.back()), keys) & _mm256_set_epi64x(0, 0, -1, -1);
  return static_cast<std::uint64_t>(sum[0] ^ sum[1] ^ sum[2] ^ sum[3]);
}
#endif

}  // namespace

Fingerprint::Fingerprint() : keys_{process_keys()[0], process_keys()[1], process_keys()[2]} {}

std::uint64_t Fingerprint::parity_of(std::span<const EdgeRecord> records) {
#if defined(__x86_64__)
  static const bool quick = has_vector_aes();
  if (quick) return encipher_all(records, process_keys().data());
#endif
  const Fingerprint keyed;
  std::uint64_t parity = 0;
  for (const EdgeRecord& record : records) parity ^= keyed.hash(record);
  return parity;
}

}  // namespace pairup::graph
