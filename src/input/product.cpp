#include "input/product.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/limits.hpp"
#include "formula/formula_size.hpp"
#include "lie/word.hpp"
#include "math/symbols.hpp"

namespace liestep {
namespace {

/// Inside exp(...), h and each commutator are stand-in symbols, which are then read off.
class ExponentVocabulary : public Vocabulary {
 public:
  ExponentVocabulary(Vocabulary& outer, bool a_and_b)
      : outer_(outer), letters_(a_and_b ? "AB" : "TV") {
    coefficients = increments = true;
  }

  ex value(const std::string& name) override {
    if (name.size() == 1 && is_one_of(name[0], letters_)) {
      return operand(name[0] == letters_[0] ? "T" : "V");
    }
    if (const auto product = run_together(name)) return *product;
    if (name != "h") return outer_.value(name);
    has_step = true;
    return step;
  }
  bool is_word(const std::string& stem) const override {
    return stem == "eps" || outer_.is_word(stem);
  }
  bool is_function(const std::string& name) const override { return outer_.is_function(name); }
  ex call(const std::string& name, const std::vector<ex>& arguments) override {
    return outer_.call(name, arguments);
  }
  ex decimal(const Number& number) override { return outer_.decimal(number); }
  ex as_written(const ex& formula) override { return outer_.as_written(formula); }

  ex commutator(const ex& a, const ex& b) override {
    const Factor right = split(b);
    GiNaC::exvector terms;
    for (const auto& [x, alpha] : split(a)) {
      for (const auto& [y, beta] : right) {
        if (x.size() + y.size() > limits::commutator_letters) {
          throw limit_error(
              fmt::format("a commutator may have {} letters at most", limits::commutator_letters));
        }
        for (const auto& [letters, times] : commute(x, y)) {
          terms.push_back(alpha * beta * times * operand(letters));
        }
      }
    }
    return GiNaC::add(terms);
  }

  /// The coefficients of a sum of commutators.
  Factor split(const ex& polynomial) const {
    check_size(polynomial);
    Factor factor;
    GiNaC::exmap zeros;
    for (const auto& [letters, stand_in] : operands_) {
      if (!polynomial.has(stand_in)) continue;
      zeros[stand_in] = 0;
      factor[letters] = simplify(polynomial.diff(GiNaC::ex_to<GiNaC::symbol>(stand_in)));
    }
    for (const auto& term : factor) {
      if (std::ranges::any_of(zeros,
                              [&](const auto& zero) { return term.second.has(zero.first); })) {
        throw input_error(
            "this is not a Lie polynomial: T and V combine only in commutators [A,B]");
      }
    }
    if (!vanishes(substitute(polynomial, zeros))) {
      throw input_error("each term here needs T, V or a commutator as a factor");
    }
    return factor;
  }

  const GiNaC::symbol step{"(h)"};
  bool has_step = false;

 private:
  // Plain text runs the step, i and an operator together, as in hT and iVdt.
  std::optional<ex> run_together(const std::string& name) {
    const size_t place = name.find_first_of(letters_);
    if (place == std::string::npos || outer_.is_word(name)) return {};
    std::string rest = name.substr(0, place) + name.substr(place + 1);
    const bool imaginary = rest.starts_with('i');
    if (imaginary) rest.erase(0, 1);
    if (!is_one_of(rest, {"", "h", "dt", "tau", "eps", "epsilon"})) return {};
    saw_code = true;
    ex product = value(name.substr(place, 1));
    if (imaginary) product *= value("i");
    return rest.empty() ? product : product * value(rest);
  }

  ex operand(const std::string& letters) {
    return operands_.try_emplace(letters, GiNaC::symbol("(" + letters + ")")).first->second;
  }

  Vocabulary& outer_;
  std::string_view letters_;
  std::map<std::string, ex> operands_;
};

class ProductReader {
 public:
  ProductReader(const Source& source, Span span, Vocabulary& vocabulary)
      : in_(source, span),
        vocabulary_(vocabulary),
        exponents_(vocabulary, has_operators_a_and_b(source.view(span))) {}

  std::vector<Factor> read() {
    do {
      const size_t offset = in_.offset();
      read_factor();
      if (factors_.size() > limits::stages) {
        in_.source().refuse(offset,
                            fmt::format("a scheme may have {} stages at most", limits::stages));
      }
    } while (accept_times(in_) || in_.peek() != '\0');
    for (const auto& [index, offset] : exponentials_) {
      in_.source().at(offset, [&, place = index] { remove_step(factors_[place]); });
    }
    vocabulary_.saw_code = vocabulary_.saw_code || exponents_.saw_code;
    return factors_;
  }

 private:
  void read_factor() {
    const size_t offset = in_.offset();
    if (accept_exponential(in_)) {
      const std::vector<ex> given = Parser(in_, exponents_).arguments();
      if (given.size() != 1) in_.source().fail(offset, "exp takes one argument");
      exponentials_.emplace_back(factors_.size(), offset);
      factors_.push_back(in_.source().at(offset, [&] { return exponents_.split(given[0]); }));
      return;
    }
    const char kind = in_.peek();
    if (!in_.accept("T") && !in_.accept("V") && !in_.accept("S")) fail_to_find_factor();
    const size_t open = in_.offset();
    const std::vector<ex> given = Parser(in_, vocabulary_).arguments();
    if (given.size() > (kind == 'V' ? 2 : 1)) {
      in_.source().fail(offset,
                        fmt::format("{} takes {}; a decimal is written with a point", kind,
                                    kind == 'V' ? "one or two coefficients" : "one coefficient"));
    }
    if (kind == 'S') factors_.push_back({{"S", given[0]}});
    if (kind == 'T') factors_.push_back({{"T", given[0]}});
    if (kind == 'V') factors_.push_back({{"V", given[0]}});
    if (given.size() == 2) {
      reject_decimal_comma(open);
      factors_.back()["VTV"] = given[1];
    }
  }

  [[noreturn]] void fail_to_find_factor() {
    if (in_.peek() == ')' || in_.peek() == ']') {
      in_.fail(fmt::format("this '{}' closes nothing", in_.peek()));
    }
    const size_t offset = in_.offset();
    const std::string name = in_.at_name() ? in_.whole_name() : "";
    in_.source().fail(offset, "a factor is expected here: T(t), V(v), V(v, u), S(w) or exp(...)" +
                                  (name.empty() ? "" : suggestion(name, {"T", "V", "S", "exp"})));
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

  void remove_step(Factor& factor) const {
    if (!exponents_.has_step) return;
    for (auto& [letters, coefficient] : factor) {
      coefficient = simplify(coefficient / GiNaC::pow(exponents_.step, letters.size()));
      if (coefficient.has(exponents_.step)) {
        throw input_error(fmt::format(
            "{} needs the factor h^{} here: one h for each letter, or no h in the whole product",
            right_nested_text(letters), letters.size()));
      }
    }
  }

  Scanner in_;
  Vocabulary& vocabulary_;
  ExponentVocabulary exponents_;
  std::vector<Factor> factors_;
  std::vector<std::pair<size_t, size_t>> exponentials_;  // place in factors_, and in the text
};

}  // namespace

std::vector<Factor> parse_product(const Source& source, Span span, Vocabulary& vocabulary) {
  return ProductReader(source, span, vocabulary).read();
}

bool accept_times(Scanner& in) {
  const auto accept = [&](const char* sign) { return in.accept(sign); };
  // A product of several rows may have its sign at the end of one and the start of the next.
  const std::array signs{"\\cdot", "\\times", "\\circ", "·", "×", "∘"};
  if (!std::ranges::any_of(signs, accept)) return accept("*") || accept("@");
  for (const char* sign : signs) accept(sign);
  return true;
}

bool has_operators_a_and_b(std::string_view product) {
  return !has_part(product, {"T", "V"}) && has_part(product, {"exp", "Exp", "^"}) &&
         has_part(product, {"A"}) && has_part(product, {"B"}) && !has_part(product, {"S"});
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
  for (const std::string_view name :
       {"T", "V", "S", "exp", "Exp", "\\exp", "e^", "\\mathrm{e}^", "{\\rm e}^"}) {
    const size_t next = text.find_first_not_of(' ', name.size());
    if (text.starts_with(name) && next != std::string_view::npos &&
        std::string_view("([{\\").find(text[next]) != std::string_view::npos) {
      return true;
    }
  }
  return false;
}

bool is_pattern(std::string_view text) {
  return !text.empty() && text.find_first_not_of("ABC") == std::string_view::npos;
}

std::string pattern_product(std::string_view pattern) {
  const bool symmetric = std::equal(pattern.begin(), pattern.end(), pattern.rbegin());
  std::vector<std::string> factors;
  int t = 0;
  int v = 0;
  int u = 0;
  for (size_t i = 0; i < pattern.size(); ++i) {
    if (symmetric && 2 * i >= pattern.size()) {
      factors.push_back(factors[pattern.size() - 1 - i]);
    } else if (pattern[i] == 'A') {
      factors.push_back(fmt::format("T(t{})", ++t));
    } else if (pattern[i] == 'B') {
      factors.push_back(fmt::format("V(v{})", ++v));
    } else {
      factors.push_back(fmt::format("V(v{}, u{})", ++v, ++u));
    }
  }
  return fmt::format("{}", fmt::join(factors, " "));
}

}  // namespace liestep
