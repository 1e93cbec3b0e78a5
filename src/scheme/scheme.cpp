#include "liestep/scheme.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/limits.hpp"
#include "lie/word.hpp"
#include "math/symbols.hpp"
#include "scheme/rounding.hpp"

namespace liestep {
namespace {

void check_letters(const std::string& letters) {
  if (letters.size() > limits::commutator_letters) {
    throw limit_error(
        fmt::format("a commutator may have {} letters at most", limits::commutator_letters));
  }
  if (letters != "T" && letters != "V" &&
      (!letters.ends_with("TV") || letters.find_first_not_of("TV") != std::string::npos)) {
    throw input_error(fmt::format("'{}' is not T, V or a string of them that ends in TV", letters));
  }
}

// Whether b is a with h -> -h, inverted. Two spellings of one commutator agree in their words.
bool are_mirrored(const Factor& a, const Factor& b) {
  std::map<Word, ex> difference;
  for (const Factor* factor : {&a, &b}) {
    const bool second = factor == &b && &a != &b;
    for (const auto& [letters, coefficient] : *factor) {
      const bool odd = letters.size() % 2 == 1;
      if (odd && &a == &b) continue;
      for (const auto& [word, times] : expand_commutator(letters)) {
        difference[word] += coefficient * (second && odd ? -times : times);
      }
    }
  }
  return std::ranges::all_of(difference, [](const auto& entry) { return vanishes(entry.second); });
}

}  // namespace

Scheme::Scheme(const std::vector<Factor>& factors) {
  if (factors.size() > limits::stages) {
    throw limit_error(fmt::format("a scheme may have {} stages at most", limits::stages));
  }
  for (Factor factor : factors) {
    for (auto& [letters, coefficient] : factor) {
      check_letters(letters);
      coefficient = simplify(coefficient);
    }
    std::erase_if(factor, [](const auto& term) { return term.second.is_zero(); });
    if (factor.empty()) continue;
    auto& [letters, coefficient] = *factor.begin();
    if (factor.size() == 1 && !factors_.empty() && factors_.back().size() == 1 &&
        factors_.back().contains(letters)) {
      coefficient = simplify(coefficient + factors_.back().at(letters));
      factors_.pop_back();
      if (coefficient.is_zero()) continue;
    }
    factors_.push_back(std::move(factor));
  }
}

std::vector<ex> Scheme::symbols() const { return symbols_of(coefficients_of(factors_)); }

bool Scheme::is_symmetric() const {
  for (size_t i = 0; 2 * i < factors_.size(); ++i) {
    if (!are_mirrored(factors_[i], factors_[factors_.size() - 1 - i])) return false;
  }
  return true;
}

Scheme Scheme::with(const GiNaC::exmap& values) const {
  Scheme result = *this;
  result.factors_ = Scheme(substitute(factors_, values)).factors_;
  if (rounding) {
    result.rounding = std::make_shared<Rounding>(
        Rounding{rounding->decimals, substitute(rounding->factors, values)});
  }
  return result;
}

}  // namespace liestep
