// Named steps, and which names are operators.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/limits.hpp"
#include "base/wording.hpp"
#include "input/catalogue.hpp"
#include "input/product.hpp"

namespace liestep::detail {
namespace {

// A catalogue scheme keeps its definitions to itself. Its symbols and decimals become the user's.
class CatalogueVocabulary : public Vocabulary {
 public:
  CatalogueVocabulary(const Source& source, const SchemeFile& file, Vocabulary& outer)
      : source_(source), file_(file), outer_(outer) {
    coefficients = true;
    nesting = outer.nesting;
  }

  ex value(const std::string& name) override {
    const auto found = file_.definitions.find(name);
    return found == file_.definitions.end() ? outer_.value(name)
                                            : parse_formula(source_, found->second, *this);
  }
  ex decimal(const Number& number) override { return outer_.decimal(number); }
  ex as_written(const ex& formula) override { return outer_.as_written(formula); }

 private:
  const Source& source_;
  const SchemeFile& file_;
  Vocabulary& outer_;
};

// How far a reading gets, and what stops it.
struct Attempt {
  size_t steps_read = 0;
  std::exception_ptr failure;
};

Attempt attempt_reading(const Source& source, const SchemeFile& file, Operators& operators,
                        Vocabulary& vocabulary) {
  ProductContext context(source, file, operators, vocabulary);
  try {
    context.processor();
    context.product();
    return {};
  } catch (const input_error&) {
    return {context.steps_read, std::current_exception()};
  }
}

}  // namespace

std::optional<Steps> ProductContext::step(const std::string& name) {
  const auto own = file.steps.find(name);
  if (own == file.steps.end() && (!catalogue_files().contains(name) || operators.has(name))) {
    return {};
  }
  const auto [entry, added] = steps_.try_emplace(name);
  if (!added && !entry->second) {
    throw input_error(fmt::format("the step {} is defined in terms of itself", name));
  }
  if (!added) return entry->second;
  if (own != file.steps.end() && operators.has(name)) {
    throw input_error(name + " is the name of an operator and of a step");
  }
  if (++vocabulary.nesting > limits::nesting) {
    throw limit_error(fmt::format("steps may be nested {} deep at most", limits::nesting));
  }
  entry->second =
      own != file.steps.end() ? parse_product(source_, own->second, *this) : catalogue_step(name);
  --vocabulary.nesting;
  return entry->second;
}

Steps ProductContext::catalogue_step(const std::string& name) {
  const Source source(catalogue_files().at(name), name);
  const SchemeFile own = split_scheme_file(source);
  CatalogueVocabulary inner(source, own, vocabulary);
  const auto read_with = [&](Operators& names) {
    ProductContext context(source, own, names, inner);
    return whole_steps(context.processor(), context.product());
  };
  Operators written(own.operators ? parse_operators(source, *own.operators) : Operators().names());
  Steps steps = read_with(written);
  if (is_composition(steps)) return steps;
  // Its operators are the user's of the same names, or else those in the same places.
  const auto is_known = [&](const std::string& each) { return operators.letter(each).has_value(); };
  if (std::ranges::all_of(written.names(), is_known)) return read_with(operators);
  if (written.names().size() == operators.names().size()) return steps;
  throw input_error(fmt::format("{} is a scheme in {}, and the operators here are {}", name,
                                fmt::join(written.names(), ", "),
                                fmt::join(operators.names(), ", ")));
}

Steps ProductContext::processor() {
  return file.processor ? parse_product(source_, *file.processor, *this) : Steps();
}

Steps ProductContext::product() {
  Steps steps = parse_product(source_, file.product, *this);
  for (const auto& [name, span] : file.steps) {
    source_.at(span.begin, [&, own = name] { return step(own); });
  }
  return steps;
}

std::vector<std::string> find_operators(
    const Source& source, const SchemeFile& file,
    const std::function<std::unique_ptr<Vocabulary>()>& make_vocabulary) {
  Operators usual;
  const Attempt first = attempt_reading(source, file, usual, *make_vocabulary());
  if (!first.failure) return usual.names();
  Operators found = Operators::open();
  const Attempt second = attempt_reading(source, file, found, *make_vocabulary());
  const auto is_usual = [&](const std::string& name) { return usual.has(name); };
  if (std::ranges::all_of(found.names(), is_usual)) std::rethrow_exception(first.failure);
  // The reading that got further is more likely the one that was meant.
  if (second.failure) {
    std::rethrow_exception(second.steps_read < first.steps_read ? first.failure : second.failure);
  }
  if (found.names().size() == 1) {
    source.fail(file.product.begin,
                worded("{} would be the only operator. The symmetric step is S(w), and "
                       "--operators names the operators",
                       found.names()[0]));
  }
  return in_usual_order(found.names());
}

}  // namespace liestep::detail
