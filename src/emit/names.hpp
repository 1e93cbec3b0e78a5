// The stepper's name, which must differ from every name that the language or the code has.
#pragma once

#include <map>
#include <string_view>

#include "liestep/emit.hpp"

namespace liestep::detail {

/// The text of each file in src/emit/reserved/, by name. The build writes this function.
const std::map<std::string_view, std::string_view>& reserved_files();

/// The name that the options ask for, or else one made from the scheme's. The code has "@" in the
/// name's place. Throws input_error if the name that was asked for cannot be used.
std::string choose_name(const Scheme& scheme, const EmitOptions& options,
                        const std::string& unnamed_code);

/// The operators' names as the ends of identifiers: letters and digits that differ in any case.
std::vector<std::string> operator_identifiers(const std::vector<std::string>& operators);

}  // namespace liestep::detail
