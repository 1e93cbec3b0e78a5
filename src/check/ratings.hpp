// The orders and error norms of the catalogue's schemes. Judging them all takes many seconds, so
// schemes/ratings.tsv stores what was found, and a test derives that table again.
#pragma once

#include <map>
#include <string_view>

#include "liestep/check.hpp"

namespace liestep::detail {

/// What ranks a scheme in one algebra: its order, cost, error norm and efficiency, and the same
/// after correction; and its order in rkn. `name` is the catalogue's. A family, or a scheme or an
/// algebra that the table lacks, is judged now.
CheckReport rating_of(const std::string& name, const Scheme& scheme, Algebra algebra);

/// What schemes/ratings.tsv should hold.
std::string derive_ratings();

/// The text of that file, as "ratings". The build writes this function.
const std::map<std::string_view, std::string_view>& rating_files();

}  // namespace liestep::detail
