#pragma once

#include "liestep/compare.hpp"

namespace liestep::detail {

constexpr std::string_view matrix_problem = "hermitian";

/// With what its name stands for, and with a mass and a p for each coordinate; q and p are among
/// the starts. Throws input_error, with the cause, if a part is missing or does not fit the others.
Dynamics completed(Dynamics dynamics);

}  // namespace liestep::detail
