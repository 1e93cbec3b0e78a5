// The kinds of algebra that there are. Each is a file with one of these functions, and a row here.
#pragma once

#include <array>

#include "lie/graded_algebra.hpp"

namespace liestep::detail {

AlgebraPointer make_free_algebra(const std::vector<std::string>& operators);
AlgebraPointer make_rkn_algebra(const std::vector<std::string>& operators);
AlgebraPointer make_harmonic_algebra(const std::vector<std::string>& operators);
AlgebraPointer make_symmetric_algebra(const std::vector<std::string>& operators);
AlgebraPointer make_adjoint_algebra(const std::vector<std::string>& operators);

struct AlgebraKind {
  Algebra algebra;
  std::string_view name;
  /// Throws input_error if the algebra has no meaning for these operators.
  AlgebraPointer (*make)(const std::vector<std::string>& operators);
};

inline constexpr std::array algebra_kinds{
    AlgebraKind{Algebra::free, "free", make_free_algebra},
    AlgebraKind{Algebra::rkn, "rkn", make_rkn_algebra},
    AlgebraKind{Algebra::harmonic, "harmonic", make_harmonic_algebra},
    AlgebraKind{Algebra::symmetric, "symmetric", make_symmetric_algebra},
    AlgebraKind{Algebra::adjoint, "adjoint", make_adjoint_algebra}};

/// A high degree's basis takes seconds, so the last few algebras are kept, and handed out again.
AlgebraPointer graded_algebra(Algebra algebra,
                              const std::vector<std::string>& operators = {"T", "V"});

}  // namespace liestep::detail
