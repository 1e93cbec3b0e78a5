// The ways in which a sheet's lists may be the drifts, kicks or weights of a scheme.
#pragma once

#include "input/builder.hpp"

namespace liestep::detail {

struct Arrangement {
  /// In the order in which they act. One list that is both drift and kick holds them in turn.
  std::vector<std::pair<Column, const List*>> lists;
  /// The value of --columns that chooses it.
  std::string columns;
  /// The lists beside it that it leaves out.
  std::vector<const List*> unused;
  /// For each list that is a flow, its operator.
  std::vector<std::string> flows{};  // NOLINT(readability-redundant-member-init)
};

/// Those that the names, the lengths and --columns allow. Throws input_error if there is none.
std::vector<Arrangement> arrangements_of(const Sheet& sheet, const std::string& option,
                                         const std::vector<std::string>& operators);

std::vector<Step> stages_of(const Arrangement& arrangement, Operators& operators,
                            SchemeBuilder& builder);

}  // namespace liestep::detail
