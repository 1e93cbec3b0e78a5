// Tables, equations and products as papers print them.
#pragma once

#include "input/sheet.hpp"

namespace liestep::detail {

/// The name of the LaTeX command whose backslash is at i.
std::string_view command_at(std::string_view text, size_t i);
/// The place after the argument that begins at i, or i if none does.
size_t after_argument(std::string_view text, size_t i, char opening);

/// The text with its own macros expanded, and one spelling for powers of ten, fractions and signs.
Source spelled_out(const Source& source);

/// Whether the text has LaTeX's rows or environments.
bool has_latex_layout(const Source& source);
/// Whether it has LaTeX's formulas, or sums with dots.
bool has_paper_formulas(const Source& source);

/// Blanks comments, captions, rules and fonts. Each row becomes a line, with ';' between its cells.
void flatten_latex(Source& source);

/// Reads lines such as "a_1 = 0.25, a_2 = 1 - 2 a_1" into the sheet, and returns the other lines.
/// Beside an equation, or a product, the row "a_1 & 0.25" is one too.
std::vector<Span> read_equations(Sheet& sheet, const std::vector<Span>& lines,
                                 bool beside_product = false);

/// The product of exponentials in a displayed equation, without its left side, its remainder and
/// the punctuation. Throws input_error if more of a product stands beside it.
std::optional<Span> find_printed_product(const Source& source);

}  // namespace liestep::detail
