#include "io/table/weights.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <optional>

#include "io/message.hpp"
#include "io/text/text_source.hpp"

namespace pairup::io {
namespace {

constexpr auto nowhere = std::string_view::npos;

/// The number without `separator`, if that parts its whole digits into threes.
std::optional<std::string> ungrouped(std::string_view number, std::string_view separator) {
  const auto digits_at = [&number](std::size_t at) {
    return std::min(number.size(), number.find_first_not_of("0123456789", at)) - at;
  };
  std::size_t at = number.starts_with('-') || number.starts_with('+') ? 1 : 0;
  const std::size_t leading = digits_at(at);
  if (leading == 0 || leading > 3 || number[at] == '0') return std::nullopt;
  std::string plain(number.substr(0, at += leading));
  if (!number.substr(at).starts_with(separator)) return std::nullopt;
  for (; number.substr(at).starts_with(separator); at += 3) {
    if (digits_at(at += separator.size()) != 3) return std::nullopt;
    plain += number.substr(at, 3);
  }
  const std::string_view rest = number.substr(at);
  if (rest.find(separator) != nowhere || rest.find_first_of("eEdD") != nowhere) return std::nullopt;
  return plain += rest;
}

/// Takes a Python value off the front: up to a comma or colon that is outside all quotes and brackets.
std::string_view take_value(std::string_view& text) {
  std::size_t at = 0, depth = 0;
  for (char quote = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (quote != 0) {
      if (c == quote) quote = 0;
      if (c == '\\') ++at;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (c == ')' || c == ']' || c == '}') {
      --depth;
    } else if (depth == 0 && (c == ',' || c == ':')) {
      break;
    }
  }
  const std::string_view value = trimmed(text.substr(0, at));
  text.remove_prefix(std::min(text.size(), at + 1));
  return value;
}

/// Drops quotes, or a wrapper such as np.float64(...).
std::string_view unwrapped(std::string_view value) {
  if (value.starts_with("np.") && value.ends_with(')') && value.find('(') != nowhere) {
    value.remove_prefix(value.find('('));
  } else if (value.size() < 2 || (value.front() != '\'' && value.front() != '"')) {
    return value;
  }
  return value.substr(1, value.size() - 2);
}

}  // namespace

void WeightReader::note_mark(std::string_view number, char mark, std::uint64_t line) {
  const Mark kind = mark == '.' ? point : comma;
  if (sure_[kind]) return;
  if (!ungrouped(number, {&mark, 1})) return sure_[kind].note(line, number);
  unsure_[kind].note(line, number);
  unsure_places_[kind].push_back(
      {static_cast<std::uint32_t>(block_), static_cast<std::uint32_t>(draft_->weights.size())});
}

double WeightReader::finite_weight(std::string_view text, std::uint64_t line) const {
  const std::optional<double> value = parse_real(text);
  if (value && (lets_pass_ || std::isfinite(*value))) return *value;
  if (lets_pass_ && is_gap(text)) return std::nan("");
  if (!value && !is_gap(text)) fail(line, "the weight {} is not a number{}", shown(text), advice_);
  fail(line, "the weight {}; --missing skip leaves such rows out{}",
       text.empty() ? "is missing" : shown(text) + (value ? " is not a finite number" : " is not a number"),
       value ? "" : advice_);
}

double WeightReader::read_unusual(std::string_view field, std::uint64_t line) {
  if (is_gap(field)) return finite_weight(trimmed(field), line);
  std::string number(trimmed(field));
  for (const std::string_view space : {" ", "\xc2\xa0", "\xa0", "\xe2\x80\xaf", "'", "\xe2\x80\x99"}) {
    if (number.find(space) != nowhere) number = ungrouped(number, space).value_or(number);
  }
  char mark = decimal_;
  const std::size_t last = number.find_last_of(".,");
  if (mark == 0 && last != nowhere) {
    // A mark that occurs twice groups thousands; of two different ones, the later is the decimal mark.
    const bool twice = number.find(number[last]) != last;
    mark = (number[last] == '.') != twice ? '.' : ',';
    note_mark(trimmed(field), mark, line);
  }
  if (const std::string_view other = mark == ',' ? "." : ","; number.find(other) != nowhere) {
    const std::optional<std::string> plain = ungrouped(number, other);
    if (!plain && decimal_ != 0) fail(line, "the weight {} is not a number under --decimal '{}'", shown(field), mark);
    if (!plain) fail(line, "the weight {} is not a number{}", shown(field), advice_);
    groups_[mark == ',' ? point : comma] = true;
    number = *plain;
  }
  std::ranges::replace(number, ',', '.');
  return finite_weight(parse_real(number) ? number : field, line);
}

double WeightReader::read_attribute(std::string_view dictionary, std::string_view key, std::uint64_t line) {
  if (!dictionary.starts_with('{') || !dictionary.ends_with('}')) {
    fail(line, "{} is not a dictionary of attributes, as the first row has", shown(dictionary));
  }
  std::optional<std::string_view> weight;
  for (std::string_view rest = dictionary.substr(1, dictionary.size() - 2); !trimmed(rest).empty();) {
    const std::string_view name = unwrapped(take_value(rest)), value = unwrapped(take_value(rest));
    if (key.empty() ? lower_case(name) == "weight" : name == key) {
      weight = value;
    } else if (!other_attribute_ && parse_real(value)) {
      other_attribute_.note(line, name);
    }
  }
  found_attribute_ = found_attribute_ || weight;
  if (!weight) without_attribute_.note(line, dictionary);
  return weight ? finite_weight(*weight, line) : 1;
}

void WeightReader::add(const WeightReader& other) {
  for (const Mark mark : {point, comma}) {
    sure_[mark].note(other.sure_[mark]);
    unsure_[mark].note(other.unsure_[mark]);
    unsure_places_[mark].insert(unsure_places_[mark].end(), other.unsure_places_[mark].begin(),
                                other.unsure_places_[mark].end());
    groups_[mark] = groups_[mark] || other.groups_[mark];
  }
  found_attribute_ = found_attribute_ || other.found_attribute_;
  without_attribute_.note(other.without_attribute_);
  other_attribute_.note(other.other_attribute_);
}

void WeightReader::settle_attributes(std::string_view key, std::vector<std::string>& warnings) const {
  if (!found_attribute_ && without_attribute_ && !key.empty()) fail(0, "no edge has the attribute {}", shown(key));
  if (!found_attribute_ && other_attribute_) {
    fail(other_attribute_.line,
         "the weight is in doubt: no edge has one, but {} is a number; --columns 1,2,NAME reads "
         "that attribute, and --columns 1,2 none",
         shown(other_attribute_.text));
  }
  if (found_attribute_ && without_attribute_) {
    warnings.push_back(fmt::format("line {}: edges with no weight among their attributes weigh 1, as in NetworkX",
                                   without_attribute_.line));
  }
}

void WeightReader::settle(char delimiter, std::string_view key, EdgeList& edges,
                          std::vector<std::string>& warnings) const {
  settle_attributes(key, warnings);
  for (const Mark mark : {point, comma}) {
    if (!groups_[mark] || sure_[mark]) continue;
    for (const Place place : unsure_places_[mark]) {
      Word& weight = edges.blocks()[place.block].weights[place.index];
      weight = to_word(std::round(1000 * std::bit_cast<double>(weight)));
    }
    return;
  }

  const auto first_with = [this](Mark mark) -> const Sighting& { return sure_[mark] ? sure_[mark] : unsure_[mark]; };
  const Sighting &with_point = first_with(point), &with_comma = first_with(comma);
  if (with_point && with_comma) {
    fail(with_comma.line, "the decimal mark is in doubt: the weight is {} here and {} on line {}; --decimal settles it",
         shown(with_comma.text), shown(with_point.text), with_point.line);
  }
  const Mark mark = with_comma ? comma : point;
  if (sure_[mark] || !unsure_[mark] || (mark == point && delimiter != ';')) return;
  // Semicolons go with decimal commas, which makes a point suspect there and a comma anywhere else.
  const Sighting& doubt = unsure_[mark];
  if (mark == comma && delimiter != ';') {
    fail(doubt.line,
         "the weight {} is in doubt: its comma could mark decimals (--decimal ,) or thousands (--decimal .)",
         shown(doubt.text));
  }
  warnings.push_back(
      fmt::format("line {}: the weight {} was read as having three decimals, though the mark could group "
                  "thousands; --decimal settles it",
                  doubt.line, shown(doubt.text)));
}

}  // namespace pairup::io
