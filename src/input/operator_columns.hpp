// Tables and pasted lists that have a column for each operator, such as A,B,C. A row is their flows
// in the order of the columns, and a column "gradient" belongs to the one before it.
#pragma once

#include "input/arrangements.hpp"

namespace liestep::detail {

/// What a header's cells or the words of --columns are, if they name operators and are not the
/// usual drift, kick and gradient; empty if not. `operators` are those that the user has named.
Columns operator_columns(std::string_view line, const std::vector<std::string>& operators);

/// The lists as flows, if the option, their own names or the number of operators say that they are.
std::optional<Arrangement> arrange_flows(const Sheet& sheet, const std::string& option,
                                         const std::vector<std::string>& operators);
std::vector<Step> flows_of(const Arrangement& arrangement, Operators& operators,
                           SchemeBuilder& builder);

}  // namespace liestep::detail
