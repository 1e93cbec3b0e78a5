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
  /// It came from code or a paper's notation, so a result should show the product as it was read.
  bool pasted = false;
  /// What a user should know of how it was read, in whole sentences.
  std::vector<std::string> notes;

 private:
  std::vector<Factor> factors_;
};

/// The short product, or exponentials where the short product cannot say it.
std::string to_string(const Scheme& scheme, Notation notation = Notation::plain);

struct ReadOptions {
  /// Each is NAME=EXPR, for a symbol or a definition of the scheme.
  std::vector<std::string> set;
  /// For a table without a header, what the header would say: "drift,kick", "S" or "M". For pasted
  /// lists, the same in the order listed, or "kick=b,drift=a" in the order in which they act.
  std::string columns;
  /// The text is half of a symmetric scheme: "centre" if its last entry is the centre stage, "all"
  /// if that is repeated too, "outward" or "inward" if it runs from or to a centre that is implied.
  /// "none" says that it is whole.
  std::string mirror;
  /// What stands for the step in the place of h, such as "dt" or "-I*tau".
  std::string step{};  // NOLINT(readability-redundant-member-init): it may be left out of braces
};

/// Reads a catalogue name, a pattern, a product, a file's path, or "-" for standard input.
/// Throws input_error, with the place, or limit_error.
Scheme read_scheme(const std::string& argument, const ReadOptions& options = {});

/// Reads what a scheme file, a table or pasted text holds. `origin` names it in messages. Throws
/// input_error, which gives the options to choose from, if the text has several readings.
Scheme parse_scheme(std::string_view text, const std::string& origin,
                    const ReadOptions& options = {});

/// The names in the catalogue, in alphabetical order.
std::vector<std::string> catalogue_names();

}  // namespace liestep
