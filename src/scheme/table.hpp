// Tables of coefficients: CSV, TSV or aligned columns, with one stage a row.
#pragma once

#include "liestep/scheme.hpp"
#include "scheme/parser.hpp"

namespace liestep {

bool is_table_header(std::string_view line);

/// Takes its own copy of the text, in which decimal commas become points.
std::vector<Factor> parse_table(Source source, const ReadOptions& options, Vocabulary& vocabulary);

}  // namespace liestep
