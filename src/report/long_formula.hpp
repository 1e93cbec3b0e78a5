// TeX and KaTeX hold a whole formula in memory, and break no line inside a root or a number.
#pragma once

#include <string>
#include <vector>

namespace liestep::detail {

/// A LaTeX formula as formulas of a few thousand characters each, to be set one after another.
/// Long roots become powers, and a line may break in a long number.
std::vector<std::string> in_short_parts(std::string_view formula);

}  // namespace liestep::detail
