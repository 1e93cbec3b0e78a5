// Polynomials in one variable over the integers, and their roots as exact numbers.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "math/ball.hpp"

namespace liestep::detail {

/// Coefficients from the constant term up.
using Univariate = std::vector<Integer>;

/// The primitive integer multiple, with a positive leading coefficient.
Univariate primitive_multiple(const std::vector<Rational>& coefficients);
/// The distinct irreducible factors, by rising degree.
std::vector<Univariate> irreducible_factors(const Univariate& polynomial);
ex to_formula(const Univariate& polynomial, const ex& variable);
Ball evaluate(const Univariate& polynomial, const Ball& point);

/// Disjoint balls for the roots of an irreducible polynomial: the real roots first, rising, with
/// imaginary parts of exactly zero. The order is the same at every precision.
std::vector<Ball> enclose_roots(const Univariate& irreducible, long precision);

/// The place of the one ball that overlaps the value, if there is just one.
std::optional<size_t> only_overlap(const std::vector<Ball>& balls, const Ball& value);

/// Returns whether to go on.
using RootVisitor = std::function<bool(const Rational& root)>;
/// Visits the positive roots of a nonzero polynomial, rising and to so many bits, by Descartes'
/// rule. It does not factor, and so suits long polynomials. Roots as near as that to each other
/// count as one, and to the real axis as real.
void visit_positive_roots(Univariate polynomial, long bits, const RootVisitor& visit);

/// The root at this place in enclose_roots. For a real root that is SymPy's CRootOf.
ex root_of(const Univariate& irreducible, size_t index);
bool is_root_of(const ex& formula);
bool has_root_of(const ex& formula);
Univariate defining_polynomial(const ex& root);
size_t root_index(const ex& root);
Ball enclose_root(const ex& root, long precision);

/// Which root a number is, given that it is one.
size_t identify_root(const Univariate& irreducible, const ex& number);

}  // namespace liestep::detail
