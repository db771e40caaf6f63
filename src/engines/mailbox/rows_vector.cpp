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

template <class Tag>
HWY_INLINE std::size_t bits_of(Tag tag, hn::Mask<Tag> mask) {
  std::uint8_t bits[8];
  hn::StoreMaskBits(tag, mask, bits);
  return bits[0];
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
  const auto packing = hn::SetTableIndices(halves, packings[bits_of(words, keep)].data());
  const auto store = [&](Words vector, std::uint64_t* array) HWY_ATTR {
    const auto packed = hn::TableLookupLanes(hn::BitCast(halves, vector), packing);
    hn::StoreU(hn::BitCast(unsigned_words, packed), unsigned_words, array + size);
  };
  store((scores & all(~lower_half)) ^ (askers ^ all(sign_bit | lower_half)), out.heads);
  store(hn::ShiftLeft<32>(scores) | targets, out.tails);
  return size + hn::CountTrue(words, keep);
}

template <class Csr>
HWY_INLINE void prefetch_arcs(const Csr& csr, Arc begin, std::size_t count) {
  const auto fetch = [=]<class Element>(const Element* array) {
    const std::uintptr_t first = reinterpret_cast<std::uintptr_t>(array) + begin * sizeof(Element);
    for (std::size_t byte = 0; byte < count * sizeof(Element); byte += runtime::cache_line) {
      runtime::prefetch(first + byte);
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

  [[nodiscard]] HWY_INLINE Best or_better(const Best& other) const {
    Best result = *this;
    result.take(loses_to(other), other);
    return result;
  }
};

/// Lane k of the result is the best of all lanes of row k: a transposition that compares as it goes.
HWY_INLINE Best best_of_each(const std::array<Best, lanes>& rows) {
  const auto two = [](const Best& a, const Best& b) HWY_ATTR {
    return Best{hn::InterleaveLower(words, a.scores, b.scores), hn::InterleaveLower(words, a.targets, b.targets)}
        .or_better({hn::InterleaveUpper(words, a.scores, b.scores), hn::InterleaveUpper(words, a.targets, b.targets)});
  };
  const Best a = two(rows[0], rows[1]);
  if constexpr (lanes == 2) return a;
  const Best b = two(rows[lanes - 2], rows[lanes - 1]);
  return Best{hn::ConcatUpperLower(words, b.scores, a.scores), hn::ConcatUpperLower(words, b.targets, a.targets)}
      .or_better({hn::ConcatLowerUpper(words, b.scores, a.scores), hn::ConcatLowerUpper(words, b.targets, a.targets)});
}

/// The greatest id and exponent among all arcs loaded, by 32-bit halves, for which a maximum is one instruction.
template <class Weight>
class Extremes {
 public:
  HWY_INLINE explicit Extremes(const Scale& scale)
      : watched_(all(exponent | scale.forbidden_bits())), ids_(hn::Zero(halves)), weights_(hn::Zero(halves)) {}

  HWY_INLINE void note(Words targets, Words weights) {
    ids_ = hn::Max(ids_, hn::BitCast(halves, targets));
    if constexpr (std::is_floating_point_v<Weight>)
      weights_ = hn::Max(weights_, hn::BitCast(halves, weights & watched_));
  }

  [[nodiscard]] HWY_INLINE bool sound(Node nodes) const {
    const Words ids = hn::BitCast(words, ids_);
    const Words weights = hn::BitCast(words, weights_);
    return hn::AllFalse(words, hn::Or(ids<hn::Zero(words), ids> all(nodes - 1))) &&
           hn::AllFalse(words, hn::Or(weights == all(exponent), (weights & all(lower_half)) > hn::Zero(words)));
  }

 private:
  static constexpr std::uint64_t exponent = std::uint64_t{sizeof(Weight) == 8 ? 0x7ff00000U : 0x7f800000U} << 32;

  Words watched_;
  hn::Vec<decltype(halves)> ids_, weights_;
};

/// Rows up to this long run side by side, so that a group of them costs one mispredicted branch rather than one each.
constexpr Arc abreast = 32;
/// How many arcs ahead the stream is prefetched.
constexpr Arc stream_lead = 512;

template <class Csr, bool heaviest>
bool first_choices(const Rows& rows, Node first, Node last, Requests& out) {
  using Weight = typename Csr::Weight;
  const Csr csr = rows.typed<Csr>();
  const Scale scale = rows.scale;
  const Words first_id = all(rows.first_id);

  // In arrays of whole words, which a vector can be filled from in one instruction.
  std::array<Arc, most_rows + 1> offsets;
  std::array<Arc, most_rows> lengths;
  std::array<Arc, most_rows> selves;
  const std::size_t count = last - first;
  for (std::size_t row = 0; row <= count; ++row) offsets[row] = csr.offsets[first + row];
  Arc falls = offsets[count];
  for (std::size_t row = 0; row < count; ++row) {
    lengths[row] = offsets[row + 1] - offsets[row];
    selves[row] = first + row;
    falls |= offsets[row] | lengths[row];
  }
  if ((falls & sign_bit) != 0) return false;

  Extremes<Weight> extremes(scale);
  const Best none{hn::Set(words, scale.least()), all(unmatched)};
  std::size_t size = out.size;
  std::size_t group = 0;
  for (; group + lanes <= count && offsets[group + lanes] + abreast <= csr.arcs; group += lanes) {
    const auto step = [&](Best& best, std::size_t row, Arc done, Words places) HWY_ATTR {
      const Words weights = load_weights(csr, offsets[row] + done);
      const Best arcs{scores_of<Weight, heaviest>(weights, scale), load(csr.targets + offsets[row] + done) - first_id};
      extremes.note(arcs.targets, weights);
      const Mask in_row = hn::AndNot(arcs.targets == all(selves[row]), places < all(lengths[row]));
      best.take(hn::And(in_row, best.loses_to(arcs)), arcs);
    };
    std::array<Best, lanes> best;
    const auto step_all = [&](Arc done, Words places) HWY_ATTR {
      prefetch_arcs(csr, offsets[group] + done * lanes + stream_lead, lanes * lanes);
      HWY_UNROLL(4)
      for (std::size_t row = 0; row < lanes; ++row) step(best[row], group + row, done, places);
    };
    __builtin_prefetch(csr.offsets.address(last + group));
    best.fill(none);
    Words places = hn::Iota(words, 0);
    const Words group_lengths = load(&lengths[group]);

    if (hn::AllFalse(words, group_lengths > all(lanes))) {
      step_all(0, places);
    } else if (hn::AllFalse(words, group_lengths > all(abreast))) {
      for (Arc done = 0; !hn::AllFalse(words, group_lengths > all(done)); done += lanes, places += all(lanes)) {
        step_all(done, places);
      }
    } else {
      HWY_UNROLL(4)
      for (std::size_t row = 0; row < lanes; ++row) {
        Best other = none;  // a second chain of comparisons, to run beside the first
        places = hn::Iota(words, 0);
        for (Arc done = 0; done < lengths[group + row]; done += 2 * lanes, places += all(2 * lanes)) {
          prefetch_arcs(csr, offsets[group + row] + done + stream_lead, 2 * lanes);
          step(best[row], group + row, done, places);
          step(other, group + row, done + lanes, places + all(lanes));
        }
        best[row] = best[row].or_better(other);
      }
    }

    const Best chosen = best_of_each(best);
    size = append(load(&selves[group]), chosen.targets, chosen.scores, none.targets > chosen.targets, out, size);
  }
  out.size = size;
  return extremes.sound(csr.nodes) && rows.portable.first_choices(rows, static_cast<Node>(first + group), last, out);
}

template <class Csr, bool heaviest>
std::size_t sift(const Rows& rows, std::span<const Scan> scans, Requests& out) {
  constexpr std::size_t lead = 6;  // in scans
  const Csr csr = rows.typed<Csr>();
  const Scale scale = rows.scale;
  const Words first_id = all(rows.first_id);
  const Words places = hn::Iota(words, 0);
  const Scan* scan = scans.data();
  const Scan* const end = scan + scans.size();
  std::size_t size = out.size;
  for (; scan != end && size + scan->length <= Requests::capacity; ++scan) {
    const Arc begin = scan->begin;
    const Arc length = scan->length;
    if (HWY_UNLIKELY(begin + length + lanes > csr.arcs)) break;
    const Arc coming = (end - scan > static_cast<std::ptrdiff_t>(lead) ? scan + lead : scan)->begin;
    const Words askers = all(scan->node);
    const Words floors = hn::Set(words, scan->floor);
    Words left = all(length);
    Arc step = 0;
    do {
      prefetch_arcs(csr, coming + step + 8, 1);
      const Words targets = load(csr.targets + begin + step) - first_id;
      const Words scores = scores_of<typename Csr::Weight, heaviest>(load_weights(csr, begin + step), scale);
      size = append(askers, targets, scores, hn::AndNot(hn::Or(targets == askers, scores < floors), places < left), out,
                    size);
      left -= all(lanes);
    } while ((step += lanes) < length);
  }
  out.size = size;
  const auto done = static_cast<std::size_t>(scan - scans.data());
  return scan == end ? done : done + rows.portable.sift(rows, {scan, 1}, out);
}

template <class Csr, bool heaviest>
bool mark(const Rows& rows, Arc begin, Arc end, Score top, std::uint8_t* marks) {
  constexpr Arc stride = 16;
  const Csr csr = rows.typed<Csr>();
  const Scale scale = rows.scale;
  const Words first_id = all(rows.first_id);
  const Words tops = hn::Set(words, top);
  Extremes<typename Csr::Weight> extremes(scale);
  for (; begin + stride <= end; begin += stride, marks += stride / 4) {
    prefetch_arcs(csr, begin + stream_lead, stride);
    HWY_UNROLL(4)
    for (std::size_t byte = 0; byte < stride / 4; ++byte) {
      std::size_t bits = 0;
      for (std::size_t done = 0; done < 4; done += lanes) {
        const Words weights = load_weights(csr, begin + 4 * byte + done);
        extremes.note(load(csr.targets + begin + 4 * byte + done) - first_id, weights);
        const Words scores = scores_of<typename Csr::Weight, heaviest>(weights, scale);
        const auto both = hn::OddEven(hn::BitCast(halves, hn::VecFromMask(words, scores > tops)),
                                      hn::BitCast(halves, hn::VecFromMask(words, scores == tops)));
        bits |= bits_of(halves, hn::MaskFromVec(both)) << (2 * done);
      }
      marks[byte] = static_cast<std::uint8_t>(bits);
    }
  }
  return extremes.sound(csr.nodes) && rows.portable.mark(rows, begin, end, top, marks);
}

template <class Csr, bool heaviest>
constexpr Kernels kernels{first_choices<Csr, heaviest>, sift<Csr, heaviest>, mark<Csr, heaviest>};

}  // namespace

Kernels kernels_for(const GraphView& graph, Order order) {
  return graph::visit(graph, [order]<class Csr>(const Csr&) {
    return order == Order::heaviest ? kernels<Csr, true> : kernels<Csr, false>;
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
