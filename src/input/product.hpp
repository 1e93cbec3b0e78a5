// Products: "T(1/2) V(1, alpha) T(1/2)", "exp(h*A) exp(h*B)", "S(p)^2 inner(1/m)^m".
#pragma once

#include "formula/parser.hpp"
#include "input/operators.hpp"
#include "input/scheme_file.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {

/// What the names in a file's products mean.
class ProductContext {
 public:
  ProductContext(const Source& source, const SchemeFile& file, Operators& operators,
                 Vocabulary& vocabulary)
      : file(file), operators(operators), vocabulary(vocabulary), source_(source) {}

  /// The step of this name, from the file or else from the catalogue.
  std::optional<Steps> step(const std::string& name);
  /// The file's processor and product. Steps that they do not use are read too, for their faults.
  Steps processor();
  Steps product();

  const SchemeFile& file;
  Operators& operators;
  Vocabulary& vocabulary;
  size_t steps_read = 0;

 private:
  Steps catalogue_step(const std::string& name);

  const Source& source_;
  std::map<std::string, std::optional<Steps>> steps_;  // empty while it is being read
};

Steps parse_product(const Source& source, Span span, ProductContext& context);

/// The operators that a file's products have, if they do not read as products in T and V. Each try
/// has a fresh vocabulary.
std::vector<std::string> find_operators(
    const Source& source, const SchemeFile& file,
    const std::function<std::unique_ptr<Vocabulary>()>& make_vocabulary);

/// Takes a sign that stands between two factors, if one comes next.
bool accept_times(Scanner& in);
/// Takes exp, \exp, e^ or {\rm e}^, if one comes next.
bool accept_exponential(Scanner& in);

/// Whether the text begins with a factor.
bool starts_product(std::string_view text);

}  // namespace liestep::detail
