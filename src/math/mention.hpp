#pragma once

#include <string>

#include "liestep/formula.hpp"

namespace liestep::detail {

/// A formula for one of this folder's messages: its normal form, multiplied out, in plain notation.
std::string mention(const ex& formula);

}  // namespace liestep::detail
