// From a command's Input to its schemes.
#pragma once

#include "liestep/report.hpp"

namespace liestep::detail {

using commands::Input;

/// Whether no option is given.
bool is_plain(const ReadOptions& options);

std::vector<Scheme> schemes_of(const Input& input);
/// These two throw input_error unless there is just one operand.
Scheme scheme_of(const Input& input);
Readings all_readings_of(const Input& input);

/// The formulas that options give, by the option's name.
using Formulas = std::map<std::string, std::vector<std::string>>;
/// The scheme with its common step taken, unless one of the formulas asks about the step itself.
Scheme stepped(const Scheme& scheme, const Formulas& formulas = {});

/// Removes the settings that give numbers to these symbols, and returns those.
GiNaC::exmap take_settings(ReadOptions& options, const std::vector<ex>& symbols);
/// The same for the symbols of a potential, which then gets the numbers.
GiNaC::exmap take_settings(ReadOptions& options, std::optional<ex>& potential);

}  // namespace liestep::detail
