#include "scheme/scheme_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "formula/spelling.hpp"
#include "lie/commutator.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "scheme/rounding.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

// A real or complex number as a decimal of at least so many places, if it ends after a few more.
std::optional<std::string> finite_decimal(const ex& number, long places, Notation notation) {
  if (!number.info(GiNaC::info_flags::crational)) return {};
  const auto& value = GiNaC::ex_to<GiNaC::numeric>(number);
  if (!value.is_real()) {
    const auto real = finite_decimal(value.real(), places, notation);
    const auto imaginary = finite_decimal(value.imag(), places, notation);
    if (!real || !imaginary) return {};
    return join_terms({*real, scaled_text(*imaginary, to_string(GiNaC::I, notation), notation)},
                      notation);
  }
  if (value.is_zero()) return "0";
  for (long extra = 0; extra <= 4; ++extra) {
    const GiNaC::numeric scaled = GiNaC::abs(value) * GiNaC::numeric(10).power(places + extra);
    if (scaled.is_integer()) {
      return to_decimal(number, static_cast<int>(to_integer(scaled).str().size()), notation);
    }
  }
  return {};
}

using Places = std::map<ex, long, GiNaC::ex_is_less>;

std::string rounded_text(const ex& written, const Places& decimals, const GiNaC::exmap& values,
                         Notation notation) {
  long places = -1;
  for (const ex& used : symbols_of(written)) {
    if (decimals.contains(used)) places = std::max({places, decimals.at(used), 0L});
  }
  const ex value = simplify(substitute(written, values));
  const auto text = places < 0 ? std::nullopt : finite_decimal(value, places, notation);
  return text ? *text : to_string(value, notation);
}

class ProductWriter {
 public:
  ProductWriter(const Scheme& scheme, Notation notation)
      : notation_(notation),
        alphabet_(alphabet_of(scheme, notation)),
        rounded_(scheme.rounding != nullptr) {
    if (!rounded_) return;
    values_ = scheme.rounding->values();
    for (const auto& [symbol, number] : scheme.rounding->decimals) places_[symbol] = number.places;
  }

  std::vector<std::string> texts(const Steps& steps) {
    std::vector<std::string> result;
    for (const Step& step : steps) {
      const std::string once = text(step);
      if (!once.empty()) result.push_back(once + count_text(step.count));
    }
    if (result.empty()) result.push_back(call(alphabet_.names()[0], "0"));
    return result;
  }

  /// Those of the named steps that were met, inner ones first.
  std::vector<ProductText> definitions;

 private:
  bool latex() const { return notation_ == Notation::latex; }

  std::string spell(const ex& weight) const {
    return rounded_ ? rounded_text(weight, places_, values_, notation_)
                    : to_string(weight, notation_);
  }

  std::string call(const std::string& name, const std::string& arguments) const {
    return latex() ? name + "\\bigl(" + arguments + "\\bigr)" : name + "(" + arguments + ")";
  }

  std::string count_text(const ex& count) const {
    if (count.is_equal(1)) return "";
    const std::string text = spell(count);
    if (latex()) return "^{" + text + "}";
    return std::ranges::all_of(text, is_name_character) ? "^" + text : "^(" + text + ")";
  }

  std::string text(const Step& step) {
    using Kind = Step::Kind;
    if (step.kind == Kind::symmetric) return call("S", spell(step.size));
    if (step.kind == Kind::method) return call("M", spell(step.size));
    if (step.kind == Kind::adjoint) return call(latex() ? "M^*" : "M*", spell(step.size));
    if (!step.name.empty()) return call(define(step), spell(step.size));
    Step once = step;
    once.count = 1;
    if (step.kind == Kind::exponential) return text(unfolded({once})[0].exponent);
    const Steps inner = step.size.is_equal(1) ? step.steps : unfolded({once});
    const std::vector<std::string> factors = texts(inner);
    if (inner.size() == 1 && inner[0].count.is_equal(1)) return factors[0];
    return call("", fmt::format("{}", fmt::join(factors, latex() ? "\\," : " ")));
  }

  // Two steps of one name may differ, if one comes from within a catalogue scheme.
  std::string define(const Step& step) {
    const std::vector<std::string> factors = texts(step.steps);
    for (int twin = 1;; ++twin) {
      const std::string name = twin == 1 ? step.name : fmt::format("{}-{}", step.name, twin);
      const auto known = std::ranges::find(definitions, "step " + name, &ProductText::key);
      if (known != definitions.end() && known->factors != factors) continue;
      if (known == definitions.end()) definitions.push_back({"step " + name, factors});
      return latex() ? "\\text{" + boost::replace_all_copy(name, "_", "\\_") + "}" : name;
    }
  }

  std::string text(Factor factor) const {
    std::erase_if(factor, [](const auto& term) { return term.second.is_zero(); });
    if (factor.empty()) return "";
    if (const auto stage = stage_of(factor)) {
      const std::string& name = alphabet_.names()[place_of(stage->letter())];
      const std::string gradient = stage->gradient.is_zero() ? "" : ", " + spell(stage->gradient);
      // These two would be read as steps.
      if (name != "S" && name != "M") return call(name, spell(stage->weight) + gradient);
    }
    std::vector<std::pair<std::string, ex>> sorted(factor.begin(), factor.end());
    std::ranges::stable_sort(sorted, {}, [](const auto& term) { return term.first.size(); });
    std::vector<std::string> terms;
    for (const auto& [letters, coefficient] : sorted) {
      const std::string operand = power_text("h", std::ssize(letters), notation_) +
                                  (latex() ? "\\," : "*") +
                                  alphabet_.with_names(right_nested_text(letters));
      terms.push_back(scaled_text(spell(coefficient), operand, notation_));
    }
    return call(latex() ? "\\exp" : "exp", join_terms(terms, notation_));
  }

  Notation notation_;
  Alphabet alphabet_;
  bool rounded_;
  GiNaC::exmap values_;
  Places places_;
};

}  // namespace

Alphabet alphabet_of(const Scheme& scheme, Notation notation) {
  std::vector<std::string> names = scheme.operators();
  for (std::string& name : names) {
    if (notation == Notation::latex) name = symbol_text(name, notation);
  }
  return Alphabet(names);
}

std::vector<std::string> factor_texts(const Scheme& scheme, Notation notation) {
  const Scheme written = scheme.rounding ? with_stand_ins(scheme) : scheme;
  return ProductWriter(scheme, notation)
      .texts(scheme.prints_steps ? unfolded(whole_steps(written)) : steps_of(written.factors()));
}

std::vector<ProductText> product_texts(const Scheme& scheme, Notation notation) {
  if (!scheme.prints_steps) return {{"product", factor_texts(scheme, notation)}};
  ProductWriter writer(scheme, notation);
  const Rounding* rounding = scheme.rounding.get();
  std::vector<ProductText> products;
  if (!scheme.processor().empty()) {
    products.push_back({"processor", writer.texts(rounding != nullptr ? rounding->processor
                                                                      : scheme.processor())});
  }
  products.push_back(
      {"product", writer.texts(rounding != nullptr ? rounding->steps : scheme.steps())});
  products.insert(products.begin(), writer.definitions.begin(), writer.definitions.end());
  return products;
}

std::string scheme_file_text(const Scheme& scheme) {
  std::string text;
  for (const std::string& note : scheme.notes) text += "# " + note + "\n";
  for (auto [key, value] : {std::pair{"name", scheme.name},
                            {"description", scheme.description},
                            {"source", scheme.source}}) {
    std::ranges::replace_if(
        value, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    if (!value.empty()) text += fmt::format("{}: {}\n", key, value);
  }
  if (scheme.operators() != Alphabet().names()) {
    text += fmt::format("operators: {}\n", fmt::join(scheme.operators(), ", "));
  }
  for (const auto& [key, factors] : product_texts(scheme, Notation::plain)) {
    text += fmt::format("{}:\n  {}\n", key, fmt::join(factors, "\n  "));
  }
  return text;
}

std::string title_of(const Scheme& scheme) {
  if (!scheme.name.empty()) return scheme.name;
  const std::string product = to_string(scheme);
  return product.size() <= 70
             ? product
             : product.substr(0, product.rfind(") ", 66) < 66 ? product.rfind(") ", 66) + 1 : 66) +
                   " ...";
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

std::string to_string(const Scheme& scheme, Notation notation) {
  const char* gap = notation == Notation::latex ? "\\,\\allowbreak " : " ";
  return fmt::format("{}", fmt::join(factor_texts(scheme, notation), gap));
}

}  // namespace liestep
