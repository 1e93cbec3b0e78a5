// The layout of a .scheme file: keys, definitions, steps, perhaps a processor, and one product.
#pragma once

#include <map>
#include <optional>

#include "formula/source.hpp"

namespace liestep::detail {

struct SchemeFile {
  std::map<std::string, std::string> keys;  // name, description, source
  std::map<std::string, Span> definitions;
  Span product;
  std::optional<Span> operators;
  std::optional<Span> processor;
  std::map<std::string, Span> steps;
};

/// A line that begins "name = " or "name: ".
struct Statement {
  std::string name;
  char mark;
  Span value;
};
std::optional<Statement> split_statement(const Source& source, Span line);

/// A line that begins "step NAME:".
std::optional<Statement> split_step(const Source& source, Span line);

/// The brackets that a text opens, less those that it closes.
long brackets_left_open(std::string_view text);
/// Whether the formula on the lines so far goes on with the next line.
bool continues(std::string_view so_far, std::string_view next);

SchemeFile split_scheme_file(const Source& source);

}  // namespace liestep::detail
