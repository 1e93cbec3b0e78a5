#include "input/product.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/limits.hpp"
#include "base/wording.hpp"
#include "input/catalogue.hpp"
#include "input/exponents.hpp"
#include "scheme/factors.hpp"

namespace liestep::detail {
namespace {

// The name of a step may have hyphens, as forest-ruth has.
std::string_view step_name_at(std::string_view text) {
  const auto end =
      std::ranges::find_if_not(text, [](char c) { return is_name_character(c) || c == '-'; });
  return {text.begin(), end};
}

class ProductReader {
 public:
  ProductReader(const Source& source, Span span, ProductContext& context)
      : in_(source, span),
        span_(span),
        context_(context),
        exponents_(context.vocabulary, context.operators) {}

  Steps read() {
    Steps steps = sequence();
    if (in_.peek() != '\0') in_.fail(fmt::format("this '{}' closes nothing", in_.peek()));
    if (has_step_ && stepless_) {
      in_.source().at(stepless_->first, [&] { return exponents_.without_step(stepless_->second); });
    }
    context_.vocabulary.saw_code = context_.vocabulary.saw_code || exponents_.saw_code;
    return steps;
  }

 private:
  Steps sequence() {
    Steps steps;
    do {
      const size_t offset = in_.offset();
      steps.push_back(factor());
      steps.back().count = count();
      context_.steps_read += 1 + (steps.back().name.empty() ? 0 : count_steps(steps.back().steps));
      if (context_.steps_read > limits::stages) {
        in_.source().refuse(offset,
                            fmt::format("a scheme may have {} stages at most", limits::stages));
      }
    } while (accept_times(in_) || (in_.peek() != '\0' && !is_one_of(in_.peek(), ")]}")));
    return steps;
  }

  Step factor() {
    const size_t offset = in_.offset();
    const std::string own(step_name_at(in_.source().view({offset, span_.end})));
    if (const std::optional<Steps> body =
            in_.source().at(offset, [&] { return context_.step(own); })) {
      in_.move_to(offset + own.size());
      Step step = Step::of(*body, one_argument(own, offset));
      step.name = own;
      return step;
    }
    if (accept_exponential(in_)) return exponential(offset);
    if (is_one_of(in_.peek(), "([")) return group(offset);
    if (in_.peek() == ')' || in_.peek() == ']') {
      in_.fail(fmt::format("this '{}' closes nothing", in_.peek()));
    }
    const std::string name = in_.at_name() ? in_.whole_name() : "";
    // S and M are steps, unless they have been named as operators.
    if (is_one_of(name, {"S", "M"}) &&
        (context_.operators.is_open() || !context_.operators.has(name))) {
      const auto accept = [&](const char* star) { return in_.accept(star); };
      const std::array stars{"^\\dagger", "^{\\dagger}", "*", "^*", "^{*}", "^\\ast", "^{\\ast}"};
      const auto kind = name == "S"                          ? Step::Kind::symmetric
                        : std::ranges::any_of(stars, accept) ? Step::Kind::adjoint
                                                             : Step::Kind::method;
      return Step::of(kind, one_argument(name, offset));
    }
    const auto letter = in_.source().at(offset, [&] { return context_.operators.letter(name); });
    if (!letter) fail_to_find_factor(offset, own.find('-') == std::string::npos ? name : own);
    return flow(name, *letter, offset);
  }

  Step group(size_t offset) {
    const std::string closing = in_.peek() == '(' ? ")" : "]";
    if (++context_.vocabulary.nesting > limits::nesting) in_.source().refuse_depth(offset);
    in_.move_to(offset + 1);
    Steps steps = sequence();
    if (!in_.accept(closing)) {
      in_.source().fail(offset,
                        fmt::format("this bracket is never closed; '{}' is missing", closing));
    }
    --context_.vocabulary.nesting;
    return Step::of(std::move(steps));
  }

  Step exponential(size_t offset) {
    exponents_.has_step = false;
    const bool bare = in_.source().text()[in_.position() - 1] == '^' && in_.at_name();  // e^B
    const auto bare_name = [&] {
      return exponents_.value(
          in_.name([&](const std::string& stem) { return exponents_.is_word(stem); }));
    };
    const std::vector<ex> given = bare ? std::vector{in_.source().at(offset, bare_name)}
                                       : Parser(in_, exponents_).arguments();
    if (given.size() != 1) in_.source().fail(offset, "exp takes one argument");
    return Step::of(in_.source().at(offset, [&] {
      Factor exponent = exponents_.split(given[0]);
      has_step_ = has_step_ || exponents_.has_step;
      if (exponents_.has_step) return exponents_.without_step(exponent);
      if (!stepless_ && !exponent.empty()) stepless_.emplace(offset, exponent);
      return exponent;
    }));
  }

  Step flow(const std::string& name, char letter, size_t offset) {
    // Which operator is the first is not known while they are being found.
    if (letter == 'T' && !context_.operators.is_open()) {
      return Step::of(Factor{{"T", one_argument(name, offset)}});
    }
    const size_t open = in_.offset();
    const std::vector<ex> given = Parser(in_, context_.vocabulary).arguments();
    if (given.size() > 2) {
      in_.source().fail(offset,
                        name + " takes one or two coefficients; a decimal is written with a point");
    }
    Factor exponent{{{letter}, given[0]}};
    if (given.size() == 2) {
      reject_decimal_comma(open);
      exponent[gradient_letters(letter)] = given[1];
    }
    return Step::of(exponent);
  }

  ex one_argument(const std::string& name, size_t offset) {
    const std::vector<ex> given = Parser(in_, context_.vocabulary).arguments();
    if (given.size() > 1) {
      in_.source().fail(offset, name + " takes one coefficient; a decimal is written with a point");
    }
    return given[0];
  }

  // ^2, ^m or ^(2*m). What follows a bare count is the next factor.
  ex count() {
    const size_t offset = in_.offset();
    if (const auto written = in_.superscript()) return *written;
    if (!in_.accept("^") && !in_.accept("**")) return 1;
    Vocabulary& vocabulary = context_.vocabulary;
    const int sign = in_.accept("-") ? -1 : 1;
    if (!in_.at_number() && !in_.at_name() && !is_one_of(in_.peek(), "([{")) {
      in_.fail("a count is expected here");
    }
    return in_.source().at(offset, [&] {
      const auto is_word = [&](const std::string& stem) { return vocabulary.is_word(stem); };
      const ex written = in_.at_number() ? ex(in_.number(false).value)
                         : in_.at_name() ? vocabulary.value(in_.name(is_word))
                                         : one_argument("a count", offset);
      return checked_count(sign * vocabulary.as_written(written));
    });
  }

  [[noreturn]] void fail_to_find_factor(size_t offset, const std::string& name) {
    const Operators& operators = context_.operators;
    std::vector<std::string> known = operators.is_open() ? Operators().names() : operators.names();
    const std::string flows = known == Operators().names()
                                  ? "T(t), V(v), V(v, u)"
                                  : fmt::format("{}(x)", fmt::join(known, "(x), "));
    known.insert(known.end(), {"S", "exp"});
    for (const auto& entry : context_.file.steps) known.push_back(entry.first);
    for (const auto& entry : catalogue_files()) known.emplace_back(entry.first);
    in_.source().fail(
        offset,
        fmt::format("a factor is expected here: {}, S(w) or exp(...){}", flows,
                    name.empty() || looks_like_operator(name) ? "" : suggestion(name, known)));
  }

  // V(0,5) may be V(0.5).
  void reject_decimal_comma(size_t open) {
    const std::string_view text = in_.source().view({open, in_.offset()});
    const size_t comma = text.find_first_not_of("0123456789+- ", 1);
    const size_t end = text.find_first_not_of("0123456789+- eEdD", comma + 1);
    if (text[comma] == ',' && is_digit(text[comma - 1]) && is_digit(text[comma + 1]) &&
        text[end] == text.at(text.find_last_of(")]}")) &&
        text.substr(comma + 1, end - comma - 1) != "0") {
      in_.source().fail(open + comma,
                        "is this a decimal comma? Write a point for one number, or a "
                        "space after the comma for two");
    }
  }

  Scanner in_;
  Span span_;
  ProductContext& context_;
  ExponentVocabulary exponents_;
  bool has_step_ = false;
  std::optional<std::pair<size_t, Factor>>
      stepless_;  // the first exponent without h, and its place
};

}  // namespace

Steps parse_product(const Source& source, Span span, ProductContext& context) {
  return ProductReader(source, span, context).read();
}

bool accept_times(Scanner& in) {
  const auto accept = [&](const char* sign) { return in.accept(sign); };
  // A product of several rows may have its sign at the end of one and the start of the next.
  const std::array signs{"\\cdot", "\\times", "\\circ", "·", "×", "∘"};
  if (!std::ranges::any_of(signs, accept)) return accept("*") || accept("@");
  for (const char* sign : signs) accept(sign);
  return true;
}

bool accept_exponential(Scanner& in) {
  const size_t start = in.offset();
  for (const char* name : {"exp", "Exp", "\\exp", "expm"}) {
    if (in.accept(name)) return true;
  }
  for (const char* font : {"\\mathrm", "\\text", "\\textrm", "\\operatorname", "\\mbox"}) {
    in.accept(font);
  }
  const bool braced = in.accept("{");
  const bool word = in.accept("exp");
  if ((word || in.accept("e") || in.accept("E") || in.accept("\\e")) &&
      (!braced || in.accept("}")) && (word || in.accept("^"))) {
    return true;
  }
  in.move_to(start);
  return false;
}

bool starts_product(std::string_view text) {
  for (size_t before = 0; std::exchange(before, text.size()) != text.size();) {
    for (const std::string_view opening : {"(", " ", "\\left(", "\\left[", "\\bigl(", "\\Bigl("}) {
      if (text.starts_with(opening)) text.remove_prefix(opening.size());
    }
  }
  for (const std::string_view name :
       {"T", "V", "S", "exp", "Exp", "\\exp", "e^", "\\mathrm{e}^", "{\\rm e}^"}) {
    const size_t next = text.find_first_not_of(' ', name.size());
    if (text.starts_with(name) && next != std::string_view::npos &&
        std::string_view("([{\\").find(text[next]) != std::string_view::npos) {
      return true;
    }
  }
  const std::string_view name = step_name_at(text);
  const std::string_view rest = text.substr(name.size());
  return (name == "M" && rest.starts_with("*(")) ||
         ((looks_like_operator(name) || catalogue_files().contains(name)) && rest.starts_with('('));
}

}  // namespace liestep::detail
