#include "formula/source.hpp"

#include <fmt/format.h>
#include <boost/locale/utf.hpp>

#include <algorithm>
#include <array>
#include <cerrno>
#include <numeric>

#include "base/limits.hpp"

namespace liestep::detail {
namespace {

namespace utf = boost::locale::utf;
using std::string_view_literals::operator""sv;

// Appends the plain form of a character. False for one that has no place in text.
bool append_plain(utf::code_point c, std::string& text) {
  if (c == utf::illegal || c == utf::incomplete) return false;
  if (c == 0xFEFF || c == 0x200B || c == 0x200E || c == 0x200F || c == 0x2060 || c == 0x1A) {
    return true;  // invisible marks, and the end-of-file mark of DOS
  }
  if (c == 0x2212 || (c >= 0x2010 && c <= 0x2013)) c = '-';
  if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000) c = ' ';
  if (c == '\r' || c == '\f' || c == 0x85 || c == 0x2028 || c == 0x2029) c = '\n';
  if ((c < ' ' && c != '\n' && c != '\t') || (c >= 0x7F && c < 0xA0)) return false;
  // Direction overrides could make emitted code look like other code.
  if ((c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069)) return true;
  utf::utf_traits<char>::encode(c, std::back_inserter(text));
  return true;
}

template <class Units>
bool decode(const Units& units, std::string& text) {
  utf::code_point previous = 0;
  for (auto next = units.begin(); next != units.end();) {
    const utf::code_point c =
        utf::utf_traits<typename Units::value_type>::decode(next, units.end());
    if ((c != '\n' || previous != '\r') && !append_plain(c, text)) return false;
    previous = c;
  }
  return true;
}

// It is Latin-1, but for the 32 codes from 0x80, of which five are unused.
std::u32string from_windows_1252(std::string_view bytes) {
  constexpr std::u32string_view upper = U"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ"sv;
  std::u32string codes;
  for (const char byte : bytes) {
    const auto code = static_cast<unsigned char>(byte);
    codes += code >= 0x80 && code < 0xA0 ? upper[code - 0x80] : code;
  }
  return codes;
}

bool decode_bytes(std::string_view bytes, std::string& text) {
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  const bool two = bytes.size() >= 2;
  const bool little = bytes.starts_with("\xFF\xFE") || (two && bytes[0] != 0 && bytes[1] == 0);
  const bool big = bytes.starts_with("\xFE\xFF") || (two && bytes[0] == 0 && bytes[1] != 0);
  if (!little && !big) {
    if (decode(bytes, text)) return true;
    // What has shown itself to be UTF-8 is damaged, and not in another code.
    if (std::ranges::any_of(text, is_continuation_byte) || bytes.starts_with("\xEF\xBB\xBF")) {
      return false;
    }
    text.clear();
    return decode(from_windows_1252(bytes), text);
  }
  std::u16string units;
  for (size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto low = static_cast<unsigned char>(bytes[big ? i + 1 : i]);
    const auto high = static_cast<unsigned char>(bytes[big ? i : i + 1]);
    units += static_cast<char16_t>(high << 8 | low);
  }
  return decode(units, text) && bytes.size() % 2 == 0;
}

size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::vector<size_t>> cost(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      cost[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool exchanged = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (exchanged) cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

Source::Source(std::string_view bytes, std::string origin) : origin_(std::move(origin)) {
  if (bytes.size() > limits::file_bytes) {
    throw limit_error(fmt::format("{} is longer than the limit of {} MiB",
                                  origin_.empty() ? "the text" : origin_,
                                  limits::file_bytes >> 20));
  }
  if (!decode_bytes(bytes, text_)) {
    fail(text_.size(), "this is not text in UTF-8 or UTF-16; save the file as UTF-8");
  }
}

std::vector<Span> Source::lines() const {
  std::vector<Span> result;
  for (size_t begin = 0; begin < text_.size();) {
    const size_t end = std::min(text_.find('\n', begin), text_.size());
    result.push_back({begin, end});
    begin = end + 1;
  }
  return result;
}

Span Source::trimmed(Span span) const {
  while (!span.empty() && is_space(text_[span.end - 1])) --span.end;
  while (!span.empty() && is_space(text_[span.begin])) ++span.begin;
  return span;
}

Span Source::without_comment(Span line) const {
  const size_t hash = comment_start(view(line));
  return trimmed(hash == std::string_view::npos ? line : Span{line.begin, line.begin + hash});
}

size_t Source::line_number(size_t offset) const {
  const std::string_view text = written_.empty() ? text_ : written_;
  return 1 + static_cast<size_t>(std::ranges::count(text.substr(0, offset), '\n'));
}

void Source::replace(size_t offset, char c) {
  if (written_.empty()) written_ = text_;
  text_[offset] = c;
}

void Source::blank(Span span) {
  for (size_t i = span.begin; i < span.end; ++i) {
    if (text_[i] != '\n') replace(i, ' ');
  }
}

std::string Source::pointing(size_t offset, const std::string& message) const {
  if (!written_.empty()) {
    Source original("", origin_);
    original.text_ = written_;
    return original.pointing(offset, message);
  }
  constexpr size_t context = 50;
  const size_t line_begin = view({0, offset}).rfind('\n') + 1;
  const size_t line_end = std::min(text_.find('\n', offset), text_.size());
  const auto width = [&](size_t from) {
    return static_cast<size_t>(std::ranges::count_if(
        view({from, offset}), [](char c) { return !is_continuation_byte(c); }));
  };
  Span shown{std::max(line_begin, offset - std::min(offset, context)),
             std::min(line_end, offset + context)};
  while (shown.begin < offset && is_continuation_byte(text_[shown.begin])) ++shown.begin;
  while (shown.end < line_end && is_continuation_byte(text_[shown.end])) ++shown.end;
  const std::string before = shown.begin > line_begin ? "..." : "";
  std::string excerpt = before + std::string(view(shown)) + (shown.end < line_end ? "..." : "");
  std::ranges::replace(excerpt, '\t', ' ');

  std::string place = origin_.empty() ? "" : origin_ + ", ";
  if (text_.find('\n') != std::string::npos) place += fmt::format("line {}, ", line_number(offset));
  return fmt::format("{}column {}: {}\n  {}\n  {}^", place, width(line_begin) + 1, message, excerpt,
                     std::string(before.size() + width(shown.begin), ' '));
}

void Source::fail(size_t offset, const std::string& message) const {
  throw located_error(pointing(offset, message));
}

void Source::refuse(size_t offset, const std::string& limit) const {
  throw located_limit_error(pointing(offset, limit));
}

void Source::refuse_depth(size_t offset) const {
  refuse(offset, fmt::format("brackets and definitions may nest {} deep at most", limits::nesting));
}

size_t comment_start(std::string_view line) {
  for (size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '#') return i;
    if (line[i] != 'R' || !line.substr(i).starts_with("Root[")) continue;
    const size_t end = line.find('&', i);
    if (end == std::string_view::npos) return line.find('#', i);
    i = end;
  }
  return std::string_view::npos;
}

size_t after_brackets(std::string_view text, size_t open) {
  long depth = 0;
  for (size_t i = open; i < text.size(); ++i) {
    if (is_one_of(text[i], "([{")) ++depth;
    if (is_one_of(text[i], ")]}")) --depth;
    if (depth <= 0) return i == open ? std::string_view::npos : i + 1;
  }
  return std::string_view::npos;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& names) {
  if (name.size() > 100) return "";
  const std::string* nearest = nullptr;
  size_t least = 2 + name.size() / 3;
  for (const std::string& candidate : names) {
    const size_t distance = edit_distance(lower_case(name), lower_case(candidate));
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? "" : "; did you mean " + *nearest + "?";
}

}  // namespace liestep::detail
