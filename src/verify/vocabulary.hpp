// What a claim may say, beyond the quantities.
#pragma once

#include "math/symbols.hpp"
#include "models/index_form.hpp"
#include "models/quantities.hpp"
#include "scheme/composition.hpp"
#include "scheme/rounding.hpp"

namespace liestep::detail {

/// A claim speaks of a point that does not exist, or of an order that is not decided. It then
/// fails, but is not unreadable.
struct no_value : error {
  using error::error;
};

class ClaimVocabulary : public Quantities {
 public:
  ClaimVocabulary(const Scheme& scheme, Algebra algebra)
      : Quantities(as_composition(scheme, algebra), algebra),
        notation(scheme.operators()),
        algebra_(algebra) {}

  ex value(const std::string& written) override;
  bool is_function(const std::string& name) const override;
  ex call(const std::string& name, const std::vector<ex>& written) override;
  ex decimal(const Number& number) override;
  ex as_written(const ex& formula) override { return literal(formula); }
  /// The indices of (p_i V_i) are its own.
  ex bracketed(const ex& formula) override { return notation.contracted_if_closed(formula); }
  std::vector<std::string> known_names() const override;

  /// The quantities worked out, and the decimals still symbols.
  ex worked_out(const ex& formula);
  /// With the decimals taken as exact.
  ex literal(const ex& formula) { return substitute(worked_out(formula), rounding.values()); }
  bool has_meaning(const std::string& name);
  Algebra algebra() const { return algebra_; }

  std::map<std::string, ex> definitions;
  /// One for each operator but the first, or none.
  std::vector<ex> potentials;
  IndexNotation notation;
  /// Every decimal that was read is a symbol of its own.
  Rounding rounding;
  /// Where zero(f) and its like look, if they are not told.
  std::optional<ex> near;
  /// Set when a formula uses something that liestep derives, or integrates.
  bool derives = false;
  bool integrates = false;
  /// Set when an order holds only within the rounding of the scheme.
  std::optional<int> order_digits;

 private:
  std::optional<ex> hamiltonian_part(const std::string& written);
  ex special_place(const std::string& name, const std::vector<ex>& arguments) const;
  ex integrated(const std::string& name, const std::vector<ex>& arguments);

  Algebra algebra_;
};

}  // namespace liestep::detail
