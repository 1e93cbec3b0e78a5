// Zeros of a Function. There may be more rows than columns or fewer, and rows may repeat each
// other.
#pragma once

#include <optional>

#include "numeric/function.hpp"

namespace liestep::detail {

/// Moves the point to a zero nearby, to about 13 digits, by damped steps of least length.
/// If it finds none it returns false, and the point may be anywhere.
bool find_zero(Function<double>& function, std::vector<double>& point, int iterations = 80);

/// The value of one input for which the squares of the rows have their least sum, while the others
/// stay as they are. It is not finite if no row depends on that input.
double fit_input(Function<double>& function, std::vector<double> point, size_t input);

/// Rows of a matrix that span the others, to within a relative tolerance, in rising order.
std::vector<size_t> independent_rows(const std::vector<double>& matrix, size_t columns,
                                     double tolerance);

/// Outputs of which the others are linear combinations, as far as random points show.
std::vector<Node> independent_outputs(Tape& tape, const std::vector<Node>& outputs);

/// The zero of the outputs that is nearest to a point, right to so many bits; none if Newton's
/// method makes no progress in `patience` of its steps.
std::optional<std::vector<Ball>> polish(Tape& tape, const std::vector<Node>& outputs,
                                        std::vector<Ball> point, long bits, int patience = 25);

/// Balls of radius 2^-bits about the point, if Krawczyk's test proves that they hold exactly one
/// zero. The function must have as many rows as columns.
std::optional<std::vector<Ball>> enclose_zero(Function<Ball>& function,
                                              const std::vector<Ball>& point, long bits);

}  // namespace liestep::detail
