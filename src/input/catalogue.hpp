#pragma once

#include <map>
#include <string_view>

namespace liestep::detail {

/// The text of each file in schemes/, by name. The build writes this function.
const std::map<std::string_view, std::string_view>& catalogue_files();

}  // namespace liestep::detail
