// The row kernels on Highway. foreach_target.h compiles this file once for each instruction set.
#include <algorithm>
#include <array>
#include <tuple>

#include "engines/mailbox/kernels/ask.hpp"
#include "runtime/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/mailbox/kernels/vector.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
HWY_BEFORE_NAMESPACE();
namespace pairup::engines::mailbox::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using graph::Arc;

constexpr hn::CappedTag<std::int64_t, 4> words;  // rows are short
constexpr hn::Repartition<std::uint32_t, decltype(words)> halves;
constexpr hn::RebindToUnsigned<decltype(words)> unsigned_words;
constexpr std::size_t lanes = hn::MaxLanes(words);
static_assert(lanes <= overread);
static_assert(lanes == 2 || lanes == 4, "the kernels transpose and gather that many");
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

/// Writes a whole vector, with the lanes whose bits are in `kept` first.
HWY_INLINE void store_packed(Words vector, std::size_t kept, std::uint64_t* first) {
  const auto packed =
      hn::TableLookupLanes(hn::BitCast(halves, vector), hn::SetTableIndices(halves, packings[kept].data()));
  hn::StoreU(hn::BitCast(unsigned_words, packed), unsigned_words, first);
}

/// Appends Request::of() for the lanes in `keep`, and returns the new size.
HWY_INLINE std::size_t append(Words askers, Words targets, Words scores, Mask keep, Requests& out, std::size_t size) {
  const std::size_t kept = bits_of(words, keep);
  store_packed((scores & all(~lower_half)) ^ (askers ^ all(sign_bit | lower_half)), kept, out.heads + size);
  store_packed(hn::ShiftLeft<32>(scores) | targets, kept, out.tails + size);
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

/// Whether the ids loaded so far are in range, and the weights ones that the scale allows.
template <class Weight>
class ArcCheck {
 public:
  HWY_INLINE explicit ArcCheck(const Scale& scale)
      : forbidden_(scale.forbidden_bits()),
        bits_(hn::Zero(words)),
        ids_(hn::Zero(halves)),
        exponents_(hn::Zero(halves)) {}

  // By 32-bit halves, for which a maximum is one instruction.
  HWY_INLINE void note(Words targets, Words weights) {
    ids_ = hn::Max(ids_, hn::BitCast(halves, targets));
    note_weights(weights);
  }

  HWY_INLINE void note_weights(Words weights) {
    if constexpr (sizeof(Weight) == 8) bits_ |= std::is_integral_v<Weight> ? weights ^ (weights + weights) : weights;
    if constexpr (std::is_floating_point_v<Weight>)
      exponents_ = hn::Max(exponents_, hn::BitCast(halves, weights & all(exponent)));
  }

  [[nodiscard]] HWY_INLINE bool sound(Node nodes) const {
    const Words ids = hn::BitCast(words, ids_);
    return hn::AllFalse(words, hn::Or(hn::Lt(ids, hn::Zero(words)), hn::Gt(ids, all(nodes - 1)))) &&
           hn::AllTrue(words, (bits_ & all(forbidden_)) == hn::Zero(words)) &&
           hn::AllFalse(words, hn::BitCast(words, exponents_) == all(exponent));
  }

 private:
  static constexpr std::uint64_t exponent = std::uint64_t{sizeof(Weight) == 8 ? 0x7ff00000U : 0x7f800000U} << 32;

  std::uint64_t forbidden_;
  Words bits_;
  hn::Vec<decltype(halves)> ids_, exponents_;
};

/// How many arcs ahead a stream is prefetched.
constexpr Arc stream_lead = 512;

/// fetch(k) in lane k. The instruction that gathers is no faster, and its loads are not atomic.
template <class Fetch>
HWY_INLINE Words gather(Fetch fetch) {
  constexpr hn::CappedTag<std::int64_t, 2> two;
  const auto pair = [&](std::size_t first) HWY_ATTR {
    return hn::InsertLane(hn::Set(two, static_cast<std::int64_t>(fetch(first))), 1,
                          static_cast<std::int64_t>(fetch(first + 1)));
  };
#if HWY_MAX_BYTES > 16
  return hn::Combine(words, pair(2), pair(0));
#else
  return pair(0);
#endif
}

/// The greatest lane, in every lane.
HWY_INLINE Words greatest(Words values) {
#if HWY_MAX_BYTES > 16
  values = hn::Max(values, hn::ConcatLowerUpper(words, values, values));
#endif
  return hn::Max(values, hn::Shuffle01(values));
}

/// The choices of a batch. Each row has a fixed place in it, so that no row waits for the one before.
struct Choices {
  std::array<Score, most_rows + lanes> scores;
  std::array<std::uint64_t, most_rows + lanes> targets;  ///< `unmatched` for none.

  HWY_INLINE void set(std::size_t row, const Best& best) {
    hn::StoreU(best.scores, words, &scores[row]);
    hn::StoreU(hn::BitCast(unsigned_words, best.targets), unsigned_words, &targets[row]);
  }

  /// askers_at(row) gives a vector of them.
  template <class Askers>
  HWY_INLINE void append_to(Requests& out, std::size_t count, Askers askers_at) const {
    std::size_t size = out.size;
    for (std::size_t row = 0; row < count; row += lanes) {
      const Words chosen = load(&targets[row]);
      size = append(askers_at(row), chosen, load(&scores[row]), chosen < all(unmatched), out, size);
    }
    out.size = size;
  }
};

/// best_request() with no branch on any arc: what is slow in a short row is a branch that was not foreseen.
template <class Csr, bool heaviest, bool exact, bool seeded>
class Chooser {
 public:
  using Boxes = Mailboxes<runtime::Unobserved, exact>;

  HWY_INLINE Chooser(const Rows& rows, Boxes mailboxes)
      : csr_(rows.typed<Csr>()),
        scale_(rows.scale),
        places_(rows.precedence.places),
        first_id_(rows.first_id),
        mailboxes_(mailboxes) {}

  /// Whether a whole vector can be read from anywhere in a row that ends here.
  [[nodiscard]] HWY_INLINE bool has_room(Arc end) const { return end + lanes <= csr_.arcs; }

  /// With places for targets. Where keys are not exact, a target may hold a better request with the same key.
  [[nodiscard]] HWY_INLINE Best best_by_lane(Node asker, Arc begin, Arc end) const {
    if constexpr (exact) {
      const Words best = packed_by_lane(asker, begin, end);
      return {hn::AndNot(all(lower_half), best),
              hn::AndNot(best, all(lower_half)) | hn::IfThenElseZero(best == all(bar()), all(lower_half))};
    }
    Best best{hn::Set(words, scale_.least()), all(unmatched)};
    scan(asker, begin, end, [&](Mask open, Words scores, Words places) HWY_ATTR {
      best.take(hn::And(open, best.loses_to({scores, places})), {scores, places});
    });
    return best;
  }

  /// The place, or `unmatched`, and the score.
  [[nodiscard]] HWY_INLINE std::pair<Node, Score> best_of_all(Node asker, Arc begin, Arc end) const {
    const Score best = hn::GetLane(greatest(packed_by_lane(asker, begin, end)));
    return {static_cast<Node>(~best) | (0U - (best == bar())), best & ~Score{lower_half}};
  }

 private:
  /// Below every packed word of an edge that may be paired.
  [[nodiscard]] HWY_INLINE Score bar() const {
    return scale_.least() == INT64_MIN ? INT64_MIN : (scale_.least() - 1) | Score{lower_half};
  }

  /// An exact score has room for a place in its lower half, inverted as in a head, so that the greatest word wins.
  [[nodiscard]] HWY_INLINE Words packed_by_lane(Node asker, Arc begin, Arc end) const {
    static_assert(exact);
    Words best = hn::Set(words, bar());
    scan(asker, begin, end, [&](Mask open, Words scores, Words places) HWY_ATTR {
      const Words packed = scores | (places ^ all(lower_half));
      best = hn::IfThenElse(hn::And(open, packed > best), packed, best);
    });
    return best;
  }

  /// Calls see(open, scores, places) for each vector of the row. Open are the arcs whose targets may accept.
  template <class See>
  HWY_INLINE void scan(Node asker, Arc arc, Arc end, See see) const {
    const Words own_place = all(asker), own_half = own_place ^ all(lower_half);
    Words beyond = hn::Iota(words, 0) - all(end - arc);
    do {
      const auto target = [&](std::size_t lane) { return csr_.targets[arc + lane] - first_id_; };
      const Words scores = scores_of<typename Csr::Weight, heaviest>(load_weights(csr_, arc), scale_);
      const Words held = gather([&](std::size_t lane) { return mailboxes_.glance(target(lane)); }) ^ all(sign_bit);
      const Words places = seeded ? gather([&](std::size_t lane) { return places_[target(lane)]; })
                                  : load(csr_.targets + arc) - all(first_id_);
      // Among equal keys the places decide only if there is no remainder, which might win.
      const Words may_win =
          exact ? hn::Zero(words) : hn::IfThenZeroElse((scores & all(lower_half)) == hn::Zero(words), all(lower_half));
      const Mask usable = hn::AndNot(places == own_place, hn::Zero(words) > beyond);
      // An equal head is refused too: at a border, it is this very request, which has been dropped.
      const Words head = scores | own_half | may_win;
      see(exact ? hn::And(head > held, usable) : hn::AndNot(held > head, usable), scores, places);
      beyond += all(lanes);
    } while ((arc += lanes) < end);
  }

  const Csr csr_;
  const Scale scale_;
  const Node* const places_;
  const std::uint64_t first_id_;
  const Boxes mailboxes_;
};

template <class Csr, bool heaviest, bool exact, bool seeded>
Arc choose(const Rows& rows, const MailboxArrays& arrays, std::span<const Node> nodes, Requests& out) {
  constexpr Arc long_row = 32, most_prefetched = 256;
  const Mailboxes<runtime::Unobserved, exact> mailboxes(arrays);
  const Chooser<Csr, heaviest, exact, seeded> chooser(rows, mailboxes);
  const Csr csr = rows.typed<Csr>();
  const graph::Precedence precedence = rows.precedence;
  const std::size_t count = nodes.size();

  // In steps, each a short loop, so that the processor has many rows under way at once.
  std::array<Arc, most_rows + 1> begins, ends;
  std::array<Node, most_rows + lanes> askers;
  Arc arcs = 0;
  csr.offsets.visit([&](const auto* offsets) {
    for (std::size_t row = 0; row < count; ++row) {
      const std::size_t node = nodes[row];
      arcs += (ends[row] = offsets[node + 1]) - (begins[row] = offsets[node]);
      askers[row] = seeded ? precedence.places[node] : static_cast<Node>(node);
      prefetch_arcs(csr, offsets[node], 1);
    }
  });
  begins[count] = ends[count] = 0;
  std::fill_n(&askers[count], lanes, 0);

  std::array<std::array<Best, lanes>, most_rows / lanes + 1> by_lane;
  const auto slot = [&](std::size_t row) -> Best& { return by_lane[row / lanes][row % lanes]; };
  const bool long_rows = arcs > long_row * count;
  for (std::size_t row = 0; row < count; ++row) {
    if (long_rows) prefetch_arcs(csr, begins[row + 1], std::min(ends[row + 1] - begins[row + 1], most_prefetched));
    if (HWY_LIKELY(chooser.has_room(ends[row]))) {
      slot(row) = chooser.best_by_lane(askers[row], begins[row], ends[row]);
    } else {
      const Request request = best_request<Csr>(rows, mailboxes, nodes[row]);
      slot(row) = {hn::Set(words, request.score()),
                   all(request.head == 0 ? unmatched : precedence.place_of(request.target()))};
    }
  }
  for (std::size_t row = count; row % lanes != 0; ++row) slot(row) = {hn::Zero(words), all(unmatched)};

  Choices choices;
  for (std::size_t row = 0; row < count; row += lanes) choices.set(row, best_of_each(by_lane[row / lanes]));
  out.size = 0;
  choices.append_to(out, count, [&](std::size_t row) HWY_ATTR { return load(&askers[row]); });
  std::size_t size = out.size;
  for (std::size_t at = 0; seeded && at < size; ++at)
    out.tails[at] ^= out[at].target() ^ precedence.nodes[out[at].target()];

  for (std::size_t at = 0; !exact && at < size; ++at) {
    if (HWY_LIKELY(!mailboxes.ties_with_held(out[at])) || mailboxes.accepts(out[at])) continue;
    const Request request = best_request<Csr>(rows, mailboxes, precedence.node_at(out[at].asker()));
    request.head != 0 ? out.set(at, request) : out.set(at--, out[--size]);
  }
  out.size = size;
  return arcs;
}

template <class Csr, bool heaviest, bool seeded>
std::size_t ask(const Rows& rows, const Courier& given, std::span<Node> nodes, Arc& arcs) {
  const Courier courier = given;
  const Mailboxes<runtime::Unobserved, true> mailboxes(courier.arrays());
  const Chooser<Csr, heaviest, true, seeded> chooser(rows, mailboxes);
  const graph::Offsets offsets = rows.offsets;
  const graph::Precedence precedence = rows.precedence;
  Node* dropped = nodes.data();
  Arc read = 0;
  for (const Node node : nodes) {
    const Arc begin = offsets[node], end = offsets[node + std::size_t{1}];
    if (HWY_UNLIKELY(!chooser.has_room(end))) {
      dropped += rows.portable.ask(rows, given, {&(*dropped = node), 1}, arcs);
      continue;
    }
    read += end - begin;
    const Node asker = seeded ? precedence.places[node] : node;
    const auto [place, score] = chooser.best_of_all(asker, begin, end);
    if (place == unmatched) continue;
    const std::uint64_t loser =
        courier.deliver(mailboxes, Request::of(asker, seeded ? precedence.nodes[place] : place, score));
    *dropped = seeded ? precedence.nodes[loser == 0 ? 0 : asker_in(loser)] : asker_in(loser);
    dropped += loser != 0;
  }
  arcs += read;
  return static_cast<std::size_t>(dropped - nodes.data());
}

template <class Csr>
bool arcs_are_sound(const Rows& rows, Arc begin, Arc end) {
  const Csr csr = rows.typed<Csr>();
  const Words first_id = all(rows.first_id);
  ArcCheck<typename Csr::Weight> check(rows.scale);
  for (; begin + 2 * lanes <= end; begin += 2 * lanes) {
    prefetch_arcs(csr, begin + stream_lead, 2 * lanes);
    check.note(load(csr.targets + begin) - first_id, load_weights(csr, begin));
    check.note(load(csr.targets + begin + lanes) - first_id, load_weights(csr, begin + lanes));
  }
  return check.sound(csr.nodes) && rows.portable.arcs_are_sound(rows, begin, end);
}

/// Rows up to this long run side by side, so that a group of them costs one mispredicted branch rather than one each.
constexpr Arc abreast = 32;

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

  ArcCheck<Weight> check(scale);
  const Best none{hn::Set(words, scale.least()), all(unmatched)};
  Choices choices;
  std::size_t group = 0;
  for (; group + lanes <= count && offsets[group + lanes] + abreast <= csr.arcs; group += lanes) {
    const auto step = [&](Best& best, std::size_t row, Arc done, Words places) HWY_ATTR {
      const Words weights = load_weights(csr, offsets[row] + done);
      const Best arcs{scores_of<Weight, heaviest>(weights, scale), load(csr.targets + offsets[row] + done) - first_id};
      check.note(arcs.targets, weights);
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

    choices.set(group, best_of_each(best));
  }
  choices.append_to(out, group, [&](std::size_t row) HWY_ATTR { return load(&selves[row]); });
  return check.sound(csr.nodes) && rows.portable.first_choices(rows, static_cast<Node>(first + group), last, out);
}

template <class Csr, bool heaviest, bool by_arc>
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
    Words left = all(length), labels = places + all(scan->label);
    Arc step = 0;
    do {
      prefetch_arcs(csr, coming + step + 8, 1);
      const Words targets = load(csr.targets + begin + step) - first_id;
      const Words scores = scores_of<typename Csr::Weight, heaviest>(load_weights(csr, begin + step), scale);
      size = append(by_arc ? labels : askers, targets, scores,
                    hn::AndNot(hn::Or(targets == askers, scores < floors), places < left), out, size);
      left -= all(lanes);
      labels += all(lanes);
    } while ((step += lanes) < length);
  }
  out.size = size;
  const auto done = static_cast<std::size_t>(scan - scans.data());
  return scan == end ? done : done + (by_arc ? rows.portable.sift_arcs : rows.portable.sift)(rows, {scan, 1}, out);
}

/// Checks the ids, and counts those that are lower than the one before.
template <class Target>
class FallCount {
 public:
  static constexpr Arc stride = 16;

  HWY_INLINE FallCount() : highest_(hn::Zero(ids)) {}

  /// Reads one target more than the stride.
  HWY_INLINE void note(const Target* first) {
    HWY_UNROLL(4)
    for (std::size_t at = 0; at < stride; at += hn::MaxLanes(ids)) {
      const auto targets = hn::LoadU(ids, first + at);
      highest_ = hn::Max(highest_, targets);
      falls_ += hn::CountTrue(ids, hn::LoadU(ids, first + at + 1) < targets);
    }
  }

  [[nodiscard]] HWY_INLINE std::optional<Arc> with(std::optional<Arc> rest, Node nodes) const {
    if (!rest || !hn::AllTrue(ids, highest_ < hn::Set(ids, nodes))) return std::nullopt;
    return falls_ + *rest;
  }

 private:
  static constexpr hn::Repartition<Target, decltype(words)> ids{};

  hn::Vec<decltype(ids)> highest_;
  Arc falls_ = 0;
};

template <class Csr, bool heaviest>
std::optional<Arc> mark(const Rows& rows, Arc begin, Arc end, Score tie, std::uint8_t* marks) {
  const Csr csr = rows.typed<Csr>();
  const Scale scale = rows.scale;
  const Words ties = hn::Set(words, tie);
  ArcCheck<typename Csr::Weight> check(scale);
  FallCount<typename Csr::Target> falls;
  constexpr Arc stride = decltype(falls)::stride;
  for (; begin + stride < end; begin += stride, marks += stride / 4) {
    prefetch_arcs(csr, begin + stream_lead, stride);
    falls.note(csr.targets + begin);
    HWY_UNROLL(4)
    for (std::size_t byte = 0; byte < stride / 4; ++byte) {
      std::size_t bits = 0;
      for (std::size_t done = 0; done < 4; done += lanes) {
        const Words weights = load_weights(csr, begin + 4 * byte + done);
        check.note_weights(weights);
        const Words scores = scores_of<typename Csr::Weight, heaviest>(weights, scale);
        const auto both = hn::OddEven(hn::BitCast(halves, hn::VecFromMask(words, scores > ties)),
                                      hn::BitCast(halves, hn::VecFromMask(words, scores == ties)));
        bits |= bits_of(halves, hn::MaskFromVec(both)) << (2 * done);
      }
      marks[byte] = static_cast<std::uint8_t>(bits);
    }
  }
  if (!check.sound(csr.nodes)) return std::nullopt;
  return falls.with(rows.portable.mark(rows, begin, end, tie, marks), csr.nodes);
}

template <class Csr>
std::optional<Arc> count_falls(const Rows& rows, Arc begin, Arc end) {
  const Csr csr = rows.typed<Csr>();
  FallCount<typename Csr::Target> falls;
  constexpr Arc stride = decltype(falls)::stride;
  for (; begin + stride < end; begin += stride) falls.note(csr.targets + begin);
  return falls.with(rows.portable.count_falls(rows, begin, end), csr.nodes);
}

template <class Csr, bool heaviest, bool exact>
Kernels kernels(bool seeded) {
  Kernels::Ask one_by_one = nullptr;
  if constexpr (exact) one_by_one = seeded ? ask<Csr, heaviest, true> : ask<Csr, heaviest, false>;
  return {one_by_one,
          seeded ? choose<Csr, heaviest, exact, true> : choose<Csr, heaviest, exact, false>,
          arcs_are_sound<Csr>,
          first_choices<Csr, heaviest>,
          sift<Csr, heaviest, false>,
          sift<Csr, heaviest, true>,
          mark<Csr, heaviest>,
          count_falls<Csr>};
}

}  // namespace

Kernels kernels_for(const Rows& rows) {
  return graph::visit(rows.graph, [&]<class Csr>(const Csr&) {
    const bool heaviest = rows.scale.order() == Order::heaviest, seeded = rows.precedence.seeded();
    if constexpr (sizeof(typename Csr::Weight) == 8) {
      if (!rows.scale.keys_are_exact())
        return heaviest ? kernels<Csr, true, false>(seeded) : kernels<Csr, false, false>(seeded);
    }
    return heaviest ? kernels<Csr, true, true>(seeded) : kernels<Csr, false, true>(seeded);
  });
}

}  // namespace pairup::engines::mailbox::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace pairup::engines::mailbox {

std::span<const VectorKernels> vector_kernels() {
  // Never freed, as a call may still be running while the process exits.
  static const auto* const runnable = new std::vector<VectorKernels>([] {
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
  }());
  return *runnable;
}

}  // namespace pairup::engines::mailbox
#endif
