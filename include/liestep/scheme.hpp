// A scheme is a product of exponentials. docs/notation.md has the forms it can be written in.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "liestep/formula.hpp"

namespace liestep {

/// One exponential: exp(sum of coefficient h^n X), where X is the right-nested commutator that n
/// letters name. V(v, u) is {{"V", v}, {"VTV", u}}.
using Factor = std::map<std::string, ex>;

struct Rounding;

class Scheme {
 public:
  /// The first factor acts on the state first. Zero terms are dropped, and neighbouring drifts,
  /// or kicks without a gradient, are joined. Throws input_error for a key that is no commutator.
  explicit Scheme(const std::vector<Factor>& factors);

  const std::vector<Factor>& factors() const { return factors_; }
  std::vector<ex> symbols() const;
  /// Whether a step of -h undoes a step of h, factor by factor.
  bool is_symmetric() const;
  /// The scheme with values in the place of symbols. Throws input_error at a pole.
  Scheme with(const GiNaC::exmap& values) const;

  std::string name;
  std::string description;
  std::string source;
  /// How the coefficients depend on the decimals that were written; null if there were none.
  std::shared_ptr<const Rounding> rounding;

 private:
  std::vector<Factor> factors_;
};

/// The short product, or exponentials where the short product cannot say it.
std::string to_string(const Scheme& scheme, Notation notation = Notation::plain);

struct ReadOptions {
  /// Each is NAME=EXPR, for a symbol or a definition of the scheme.
  std::vector<std::string> set;
  /// For a table without a header, what the header would say: "drift,kick" or "S".
  std::string columns;
  /// The table is the first half of a symmetric scheme: "centre" if its last entry is the centre
  /// stage, "all" if that is repeated too.
  std::string mirror;
};

/// Reads a catalogue name, a pattern, a product, a file's path, or "-" for standard input.
/// Throws input_error, with the place, or limit_error.
Scheme read_scheme(const std::string& argument, const ReadOptions& options = {});

/// Reads what a scheme file or a table holds, in UTF-8 or UTF-16. `origin` names it in messages.
Scheme parse_scheme(std::string_view text, const std::string& origin,
                    const ReadOptions& options = {});

/// The names in the catalogue, in alphabetical order.
std::vector<std::string> catalogue_names();

}  // namespace liestep
