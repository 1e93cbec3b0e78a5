#pragma once

#include "formula/source.hpp"
#include "liestep/readings.hpp"

namespace liestep::detail {

/// A text is a whole file's, or a pattern or a product that was given in the place of a name.
enum class TextKind { file, argument };
/// Whether Readings::others is filled too.
enum class Wanted { open_readings, all_readings };

/// Those that the options name; perhaps none.
std::vector<std::string> operators_of(const ReadOptions& options);

Readings readings_of(const Source& source, const ReadOptions& options, TextKind kind,
                     Wanted wanted);

}  // namespace liestep::detail
