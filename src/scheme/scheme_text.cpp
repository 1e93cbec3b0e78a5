#include "scheme/scheme_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formula/spelling.hpp"
#include "lie/word.hpp"
#include "math/convert.hpp"
#include "math/symbols.hpp"
#include "scheme/rounding.hpp"

namespace liestep {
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

}  // namespace

std::vector<std::string> factor_texts(const std::vector<Factor>& factors, Notation notation,
                                      const std::function<std::string(const ex&)>& spell) {
  const bool latex = notation == Notation::latex;
  const auto call = [&](const std::string& name, const std::string& arguments) {
    return latex ? name + "\\bigl(" + arguments + "\\bigr)" : name + "(" + arguments + ")";
  };
  std::vector<std::string> texts;
  for (Factor factor : factors) {
    std::erase_if(factor, [](const auto& term) { return term.second.is_zero(); });
    if (factor.empty()) continue;
    if (factor.size() == 1 && factor.contains("T")) {
      texts.push_back(call("T", spell(factor["T"])));
    } else if (factor.size() == factor.count("V") + factor.count("VTV")) {
      const std::string gradient = factor.contains("VTV") ? ", " + spell(factor["VTV"]) : "";
      texts.push_back(call("V", spell(coefficient_of(factor, "V")) + gradient));
    } else {
      std::vector<std::pair<std::string, ex>> sorted(factor.begin(), factor.end());
      std::ranges::stable_sort(sorted, {}, [](const auto& term) { return term.first.size(); });
      std::vector<std::string> terms;
      for (const auto& [letters, coefficient] : sorted) {
        const std::string operand = power_text("h", std::ssize(letters), notation) +
                                    (latex ? "\\," : "*") + right_nested_text(letters);
        terms.push_back(scaled_text(spell(coefficient), operand, notation));
      }
      texts.push_back(call(latex ? "\\exp" : "exp", join_terms(terms, notation)));
    }
  }
  if (texts.empty()) texts.push_back(call("T", "0"));
  return texts;
}

std::vector<std::string> factor_texts(const Scheme& scheme, Notation notation) {
  if (!scheme.rounding) {
    return factor_texts(scheme.factors(), notation,
                        [&](const ex& c) { return to_string(c, notation); });
  }
  const GiNaC::exmap values = scheme.rounding->values();
  Places places;
  for (const auto& [symbol, number] : scheme.rounding->decimals) places[symbol] = number.places;
  return factor_texts(Scheme(scheme.rounding->factors).factors(), notation,
                      [&](const ex& c) { return rounded_text(c, places, values, notation); });
}

std::string to_string(const Scheme& scheme, Notation notation) {
  const char* gap = notation == Notation::latex ? "\\,\\allowbreak " : " ";
  return fmt::format("{}", fmt::join(factor_texts(scheme, notation), gap));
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
  return text +
         fmt::format("product:\n  {}\n", fmt::join(factor_texts(scheme, Notation::plain), "\n  "));
}

std::string title_of(const Scheme& scheme) {
  if (!scheme.name.empty()) return scheme.name;
  const std::string product = to_string(scheme);
  return product.size() <= 70
             ? product
             : product.substr(0, product.rfind(") ", 66) < 66 ? product.rfind(") ", 66) + 1 : 66) +
                   " ...";
}

}  // namespace liestep
