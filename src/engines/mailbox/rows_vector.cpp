// The row kernels on Highway. foreach_target.h compiles this file once for each instruction set.
#include <algorithm>
#include <array>

#include "engines/mailbox/rows.hpp"

// Rows are short, so a vector holds at most four arcs. AVX2 does that on any CPU with AVX-512; SSSE3 cannot compare
// 64-bit lanes; and vectors of a size unknown to the compiler cannot be members of a struct.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (~(HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/mailbox/rows_vector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
HWY_BEFORE_NAMESPACE();
namespace pairup::engines::mailbox::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using graph::Arc;

constexpr hn::CappedTag<std::int64_t, 4> words;
constexpr hn::Repartition<std::uint32_t, decltype(words)> halves;
constexpr hn::RebindToUnsigned<decltype(words)> unsigned_words;
constexpr std::size_t lanes = hn::MaxLanes(words);
using Words = hn::Vec<decltype(words)>;
using Mask = hn::Mask<decltype(words)>;

HWY_INLINE Words all(std::uint64_t word) { return hn::Set(words, static_cast<std::int64_t>(word)); }

/// One element to a lane. A narrow one keeps its value if it is an integer, and its bits if it is a float.
template <class Element>
HWY_INLINE Words load(const Element* first) {
  if constexpr (sizeof(Element) == 8) {
    return hn::BitCast(words, hn::LoadU(hn::Rebind<Element, decltype(words)>(), first));
  } else if constexpr (std::is_unsigned_v<Element>) {
    return hn::BitCast(words, hn::PromoteTo(unsigned_words, hn::LoadU(hn::Rebind<Element, decltype(words)>(), first)));
  } else {
    const auto narrow = hn::LoadU(hn::Rebind<Element, decltype(words)>(), first);
    const Words wide = hn::PromoteTo(words, hn::BitCast(hn::Rebind<std::int32_t, decltype(words)>(), narrow));
    return std::is_floating_point_v<Element> ? hn::ShiftLeft<32>(wide) : wide;
  }
}

template <class Csr>
HWY_INLINE Words load_weights(const Csr& csr, Arc arc) {
  if constexpr (Csr::weighted) return load(csr.weights + arc);
  return all(1);
}

/// As Scale::score_of(), but an edge that may not be paired gets any score below the least.
template <class Weight, bool heaviest>
HWY_INLINE Words scores_of(Words weights, const Scale& scale) {
  if constexpr (std::is_floating_point_v<Weight>) {
    if (heaviest) return weights;
    const Words magnitudes = weights & all(~sign_bit);
    if (scale.order() == Order::magnitude) return magnitudes;
    return hn::IfThenElse(weights < hn::Zero(words), magnitudes, hn::Neg(magnitudes));
  } else {
    const Words inverted = hn::Not(weights);
    if (!heaviest && scale.order() == Order::lightest) return hn::ShiftLeftSame(inverted, scale.shift());
    const Words negative = heaviest ? weights : inverted;
    return hn::ShiftLeftSame(hn::IfThenElse(weights < hn::Zero(words), negative, weights - all(1)), scale.shift());
  }
}

/// By mask, the shuffle of 32-bit halves that moves its lanes to the front. g++ would copy the table of Highway's own
/// Compress() to the stack at each use.
alignas(32) constexpr auto packings = [] {
  std::array<std::array<std::int32_t, 2 * lanes>, 1 << lanes> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::size_t half = 0, filled = 0; half < 2 * lanes; ++half) {
      if ((mask >> (half / 2) & 1) != 0) table[mask][filled++] = static_cast<std::int32_t>(half);
    }
  }
  return table;
}();

/// Appends Request::of() for the lanes in `keep`, and returns the new size.
HWY_INLINE std::size_t append(Words askers, Words targets, Words scores, Mask keep, Requests& out, std::size_t size) {
  std::uint8_t bits[8];
  hn::StoreMaskBits(words, keep, bits);
  const auto packing = hn::SetTableIndices(halves, packings[bits[0]].data());
  const auto store = [&](Words vector, std::uint64_t* array) HWY_ATTR {
    const auto packed = hn::TableLookupLanes(hn::BitCast(halves, vector), packing);
    hn::StoreU(hn::BitCast(unsigned_words, packed), unsigned_words, array + size);
  };
  store((scores & all(~lower_half)) ^ (askers ^ all(sign_bit | lower_half)), out.heads);
  store(hn::ShiftLeft<32>(scores) | (targets ^ all(lower_half)), out.tails);
  return size + hn::CountTrue(words, keep);
}

/// Prefetches `count` arcs. The address may lie past the arrays, where a prefetch does nothing.
template <class Csr>
HWY_INLINE void prefetch_arcs(const Csr& csr, Arc begin, std::size_t count) {
  const auto fetch = [=]<class Element>(const Element* array) {
    const std::uintptr_t first = reinterpret_cast<std::uintptr_t>(array) + begin * sizeof(Element);
    for (std::size_t byte = 0; byte < count * sizeof(Element); byte += runtime::cache_line) {
      __builtin_prefetch(reinterpret_cast<const void*>(first + byte));
    }
  };
  fetch(csr.targets);
  if constexpr (Csr::weighted) fetch(csr.weights);
}

/// The best arc that each lane has seen.
struct Best {
  Words scores, targets;

  /// A lower target counts as one more point, which settles ties and nothing else.
  [[nodiscard]] HWY_INLINE Mask loses_to(const Best& other) const {
    return other.scores - hn::VecFromMask(words, other.targets < targets) > scores;
  }

  HWY_INLINE void take(Mask where, const Best& other) {
    scores = hn::IfThenElse(where, other.scores, scores);
    targets = hn::IfThenElse(where, other.targets, targets);
  }

  /// Halves the lanes of both, and puts them side by side.
  static HWY_INLINE Best merge(const Best& low, const Best& high) {
    Best even{hn::ConcatEven(words, high.scores, low.scores), hn::ConcatEven(words, high.targets, low.targets)};
    const Best odd{hn::ConcatOdd(words, high.scores, low.scores), hn::ConcatOdd(words, high.targets, low.targets)};
    even.take(even.loses_to(odd), odd);
    return even;
  }
};

/// The greatest id and exponent among all arcs loaded, by 32-bit halves, for which a maximum is one instruction.
template <class Weight>
struct Extremes {
  static constexpr std::uint64_t exponent = std::uint64_t{sizeof(Weight) == 8 ? 0x7ff00000U : 0x7f800000U} << 32;

  HWY_INLINE void note(Words targets, Words weights) {
    ids = hn::Max(ids, hn::BitCast(halves, targets));
    if constexpr (std::is_floating_point_v<Weight>) {
      exponents = hn::Max(exponents, hn::BitCast(halves, weights & all(exponent)));
    }
  }

  [[nodiscard]] HWY_INLINE bool sound(Node nodes) const {
    const Words greatest = hn::BitCast(words, ids);
    const Mask bad_id = hn::Or(greatest<hn::Zero(words), greatest> all(nodes - 1));
    return hn::AllFalse(words, hn::Or(bad_id, hn::BitCast(words, exponents) == all(exponent)));
  }

  hn::Vec<decltype(halves)> ids, exponents;
};

/// Rows up to this long run side by side, so that a group of them costs one mispredicted branch rather than one each.
constexpr Arc abreast = 32;
/// How many arcs ahead the stream is prefetched.
constexpr Arc stream_lead = 384;

template <class Csr, bool heaviest>
bool first_choices_in_order(const Rows& rows, Node first, Node last, Requests& out) {
  using Weight = typename Csr::Weight;
  const Csr csr = rows.typed<Csr>();
  const Scale scale = rows.scale;

  std::array<Arc, most_rows + 1> offsets;
  Arc falls = 0;
  offsets[0] = csr.offsets[first];
  for (std::size_t row = 1; row <= last - first; ++row) offsets[row] = csr.offsets[first + row];
  for (std::size_t row = 1; row <= last - first; ++row) falls |= offsets[row] | (offsets[row] - offsets[row - 1]);
  if (((falls | offsets[0]) & sign_bit) != 0) return false;

  Extremes<Weight> extremes{hn::Zero(halves), hn::Zero(halves)};
  std::size_t size = out.size;
  Node node = first;
  for (const Arc* at = offsets.data(); last - node >= lanes && at[lanes] + abreast <= csr.arcs;
       node += lanes, at += lanes) {
    const auto step = [&](Best& best, std::size_t row, Arc done, Words places) HWY_ATTR {
      const Words weights = load_weights(csr, at[row] + done);
      const Best arcs{scores_of<Weight, heaviest>(weights, scale), load(csr.targets + at[row] + done)};
      extremes.note(arcs.targets, weights);
      const Mask in_row = hn::AndNot(arcs.targets == all(node + row), places < all(at[row + 1] - at[row]));
      best.take(hn::And(in_row, best.loses_to(arcs)), arcs);
    };
    std::array<Best, lanes> best;
    best.fill({hn::Set(words, scale.least()), all(unmatched)});
    Arc longest = 0;
    for (std::size_t row = 0; row < lanes; ++row) longest = std::max(longest, at[row + 1] - at[row]);

    if (longest <= abreast) {
      Words places = hn::Iota(words, 0);
      for (Arc done = 0; done < longest; done += lanes, places += all(lanes)) {
        prefetch_arcs(csr, at[0] + done * lanes + stream_lead, lanes * lanes);
        HWY_UNROLL(4)
        for (std::size_t row = 0; row < lanes; ++row) step(best[row], row, done, places);
      }
    } else {
      HWY_UNROLL(4)
      for (std::size_t row = 0; row < lanes; ++row) {
        Best other = best[row];  // a second chain of comparisons, to run beside the first
        Words places = hn::Iota(words, 0);
        for (Arc done = 0; done < at[row + 1] - at[row]; done += 2 * lanes, places += all(2 * lanes)) {
          prefetch_arcs(csr, at[row] + done + stream_lead, 2 * lanes);
          step(best[row], row, done, places);
          step(other, row, done + lanes, places + all(lanes));
        }
        best[row].take(best[row].loses_to(other), other);
      }
    }

    Best chosen = Best::merge(best[0], best[1]);
    if constexpr (lanes == 4) chosen = Best::merge(chosen, Best::merge(best[lanes - 2], best[lanes - 1]));
    size = append(all(node) + hn::Iota(words, 0), chosen.targets, chosen.scores, chosen.targets < all(unmatched), out,
                  size);
  }
  out.size = size;
  return extremes.sound(csr.nodes) && rows.portable.first_choices(rows, node, last, out);
}

template <class Csr, bool heaviest>
std::size_t sift_in_order(const Rows& rows, std::span<const Scan> scans, Requests& out) {
  constexpr std::size_t lead = 8;  // in scans
  const Csr csr = rows.typed<Csr>();
  const Scale scale = rows.scale;
  std::size_t size = out.size;
  std::size_t done = 0;
  for (; done < scans.size() && size + scans[done].length <= Requests::capacity; ++done) {
    const Scan scan = scans[done];
    if (HWY_UNLIKELY(scan.begin + scan.length + lanes > csr.arcs)) {
      out.size = size;
      rows.portable.sift(rows, scans.subspan(done, 1), out);
      size = out.size;
      continue;
    }
    const Arc coming = scans[std::min(done + lead, scans.size() - 1)].begin;
    prefetch_arcs(csr, coming + 8, 16);
    const Words askers = all(scan.node);
    const Words floors = hn::Set(words, scan.floor);
    Words left = all(scan.length) - hn::Iota(words, 0);
    Arc step = 0;
    do {
      prefetch_arcs(csr, coming + step, 1);
      const Words targets = load(csr.targets + scan.begin + step);
      const Words scores = scores_of<typename Csr::Weight, heaviest>(load_weights(csr, scan.begin + step), scale);
      const Mask keep = hn::AndNot(hn::Or(targets == askers, scores < floors), left > hn::Zero(words));
      size = append(askers, targets, scores, keep, out, size);
      left -= all(lanes);
    } while ((step += lanes) < scan.length);
  }
  out.size = size;
  return done;
}

}  // namespace

Kernels kernels_for(const GraphView& graph, Order order) {
  return graph::visit(graph, [order]<class Csr>(const Csr&) {
    if (order == Order::heaviest) return Kernels{first_choices_in_order<Csr, true>, sift_in_order<Csr, true>};
    return Kernels{first_choices_in_order<Csr, false>, sift_in_order<Csr, false>};
  });
}

}  // namespace pairup::engines::mailbox::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace pairup::engines::mailbox {

std::span<const VectorKernels> vector_kernels() {
  static const std::vector<VectorKernels> runnable = [] {
    std::vector<VectorKernels> found;
    [[maybe_unused]] const std::int64_t supported = hwy::SupportedTargets();
#if HWY_TARGETS & HWY_AVX2
    if ((supported & HWY_AVX2) != 0) found.push_back({"AVX2", N_AVX2::kernels_for});
#endif
#if HWY_TARGETS & HWY_SSE4
    if ((supported & HWY_SSE4) != 0) found.push_back({"SSE4", N_SSE4::kernels_for});
#endif
#if HWY_TARGETS & HWY_NEON
    if ((supported & HWY_NEON) != 0) found.push_back({"NEON", N_NEON::kernels_for});
#endif
    return found;
  }();
  return runnable;
}

}  // namespace pairup::engines::mailbox
#endif
