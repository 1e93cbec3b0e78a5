#include "input/scheme_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formula/functions.hpp"
#include "input/pattern.hpp"
#include "input/product.hpp"

namespace liestep::detail {
namespace {

class Splitter {
 public:
  explicit Splitter(const Source& source) : source_(source) {}

  SchemeFile split() {
    for (const Span line : source_.lines()) {
      const Span content = source_.without_comment(line);
      if (content.empty()) continue;
      // Keys keep a '#': it may be part of a source.
      if (const auto step = split_step(source_, content)) {
        start_step(*step, content.begin);
      } else if (const auto statement = split_statement(source_, source_.trimmed(line))) {
        start(*statement, content);
      } else if (in_product_ || (open_ != nullptr && goes_on(content))) {
        open_->end = content.end;
      } else {
        start_product(content, content.begin);
      }
      previous_ = content;
    }
    if (!has_product_) {
      source_.fail(source_.text().size(),
                   in_product_
                       ? "the product is missing; below a step or a processor it needs 'product:'"
                       : "the product is missing");
    }
    return file_;
  }

 private:
  bool goes_on(Span line) {
    depth_ += brackets_left_open(source_.view(previous_));
    return depth_ > 0 || continues(source_.view(previous_), source_.view(line));
  }

  void start(const Statement& statement, Span content) {
    static const std::vector<std::string> keys{"name",      "description", "source",
                                               "operators", "processor",   "product"};
    const std::string key = lower_case(statement.name);
    const Span value{std::min(statement.value.begin, content.end), content.end};
    open_ = nullptr;
    in_product_ = false;
    depth_ = 0;
    const bool is_optional = key == "operators" || key == "processor";
    if (key == "product") {
      start_product(value, content.begin);
    } else if (is_optional && statement.mark == ':') {
      std::optional<Span>& span = key == "processor" ? file_.processor : file_.operators;
      if (span) source_.fail(content.begin, fmt::format("the key {} is given twice", key));
      open_ = &span.emplace(value);
      in_product_ = key == "processor";
    } else if (!is_optional && std::ranges::count(keys, key) != 0) {
      if (!file_.keys.emplace(key, source_.view(statement.value)).second) {
        source_.fail(content.begin, fmt::format("the {} is given twice", key));
      }
    } else if (statement.mark == ':') {
      if (key == "step") {
        source_.fail(content.begin, "a step needs a name, as in 'step inner: ...'");
      }
      source_.fail(content.begin, fmt::format("unknown key {}; the keys are {}{}", statement.name,
                                              fmt::join(keys, ", "), suggestion(key, keys)));
    } else {
      const auto [entry, added] = file_.definitions.emplace(statement.name, value);
      if (!added) source_.fail(content.begin, statement.name + " is defined twice");
      open_ = &entry->second;
    }
  }

  void start_step(const Statement& step, size_t line) {
    if (is_one_of(step.name, {"S", "M", "T", "V", "e", "E"}) || is_builtin_function(step.name)) {
      source_.fail(line, step.name + " has a meaning already, and cannot be a step's name");
    }
    const auto [entry, added] = file_.steps.emplace(step.name, step.value);
    if (!added) source_.fail(line, fmt::format("the step {} is defined twice", step.name));
    open_ = &entry->second;
    in_product_ = true;
  }

  void start_product(Span span, size_t line) {
    const std::string_view text = source_.view(span);
    if (span.begin == line && !starts_product(text) && !is_pattern(text) &&
        source_.text().find('\n') != std::string::npos) {
      source_.fail(line,
                   "this is no key, definition or product; a comment or a title begins with #");
    }
    if (has_product_) source_.fail(line, "a file has one product, and this is a second");
    has_product_ = true;
    file_.product = span;
    open_ = &file_.product;
    in_product_ = true;
  }

  const Source& source_;
  SchemeFile file_;
  bool has_product_ = false;
  Span* open_ = nullptr;     // what the next line may continue
  bool in_product_ = false;  // which any line continues
  Span previous_;
  long depth_ = 0;
};

}  // namespace

std::optional<Statement> split_statement(const Source& source, Span line) {
  const std::string_view text = source.view(line);
  const size_t mark = text.find_first_of(":=");
  if (mark == std::string_view::npos) return {};
  const Span name = source.trimmed({line.begin, line.begin + mark});
  if (source.view(name).find_first_of(" \t(#") != std::string_view::npos) return {};
  Scanner scanner(source, name);
  if (!scanner.at_name()) return {};
  std::string read = scanner.whole_name();
  if (scanner.peek() != '\0') return {};
  const bool walrus = text.substr(mark).starts_with(":=");
  return Statement{std::move(read), walrus ? '=' : text[mark],
                   source.trimmed({line.begin + mark + (walrus ? 2 : 1), line.end})};
}

std::optional<Statement> split_step(const Source& source, Span line) {
  const std::string_view text = source.view(line);
  const size_t mark = text.find(':');
  if (mark == std::string_view::npos || mark < 5 || lower_case(text.substr(0, 4)) != "step" ||
      !is_space(text[4])) {
    return {};
  }
  const std::string_view name = source.view(source.trimmed({line.begin + 4, line.begin + mark}));
  const auto fits = [](char c) { return is_name_character(c) || c == '-'; };
  if (name.empty() || !is_letter(name[0]) || !std::ranges::all_of(name, fits)) return {};
  return Statement{std::string(name), ':', source.trimmed({line.begin + mark + 1, line.end})};
}

long brackets_left_open(std::string_view text) {
  long depth = 0;
  for (const char c : text) {
    if (c == '(' || c == '[' || c == '{') ++depth;
    if (c == ')' || c == ']' || c == '}') --depth;
  }
  return depth;
}

bool continues(std::string_view so_far, std::string_view next) {
  constexpr std::string_view operators = "+-*/^=";
  return operators.find(so_far.back()) != std::string_view::npos ||
         operators.find(next.front()) != std::string_view::npos;
}

SchemeFile split_scheme_file(const Source& source) { return Splitter(source).split(); }

}  // namespace liestep::detail
