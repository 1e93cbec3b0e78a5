// From an argument or a file's text to a Scheme: definitions, --set, and the record of decimals.
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <set>

#include "math/limits.hpp"
#include "math/symbols.hpp"
#include "scheme/catalogue.hpp"
#include "scheme/functions.hpp"
#include "scheme/product.hpp"
#include "scheme/rounding.hpp"
#include "scheme/scheme_file.hpp"
#include "scheme/table.hpp"

namespace liestep {
namespace {

struct Definition {
  const Source* source;
  Span span;
};

bool is_reserved(const std::string& name) {
  return name == "h" || name == "T" || name == "V" || name == "I" || name == "pi" || name == "Pi" ||
         is_builtin_function(name);
}

/// Definitions are read where they are first used, so that they may stand in any order and a
/// division by zero is shown in the formula that has it.
class SchemeVocabulary : public Vocabulary {
 public:
  std::map<std::string, Definition> definitions;
  std::map<std::string, Definition> settings;
  std::vector<std::string> symbols;
  bool allows_symbols = true;
  bool saw_decimal = false;
  /// If set, decimals are recorded here and stand for symbols.
  Rounding* rounding = nullptr;

  /// Makes ready to read the scheme once more.
  void forget_values() { values_.clear(); }

  std::vector<std::string> names() const {
    std::vector<std::string> result = symbols;
    for (const auto& entry : definitions) result.push_back(entry.first);
    return result;
  }

  bool is_word(const std::string& stem) const override {
    return definitions.contains(stem) || std::ranges::count(symbols, stem) != 0;
  }

  ex value(const std::string& written) override {
    if (is_reserved(written)) {
      throw input_error(
          fmt::format("{} cannot be part of a coefficient; T(t) means exp(t h T)", written));
    }
    std::string name = definitions.contains(written) ? written : match_name(written, names());
    if (name.empty()) {
      if (!allows_symbols) {
        throw input_error(fmt::format("a number is expected, not '{}'", written));
      }
      if (symbols.size() == limits::symbols) {
        throw limit_error(fmt::format("a scheme may have {} symbols at most", limits::symbols));
      }
      name = symbols.emplace_back(written);
    }
    // In --set x=2*x the second x is the scheme's own.
    const bool own = !reading_.empty() && reading_.back() == "--set " + name;
    if (settings.contains(name) && !own) return read("--set " + name, settings.at(name));
    if (definitions.contains(name)) return read(name, definitions.at(name));
    return symbol(name);
  }

  ex decimal(const Number& number) override {
    saw_decimal = true;
    if (rounding == nullptr) return number.value;
    const auto [entry, added] = places_.try_emplace(number.value, rounding->decimals.size());
    if (added) rounding->decimals.push_back({symbol(fmt::format("#{}", entry->second)), number});
    Rounding::Decimal& known = rounding->decimals[entry->second];
    if (number.places > known.number.places) known.number = number;
    return known.symbol;
  }

  ex as_written(const ex& formula) override {
    return rounding == nullptr ? formula : substitute(formula, rounding->values());
  }

 private:
  ex read(const std::string& key, const Definition& definition) {
    if (const auto found = values_.find(key); found != values_.end()) return found->second;
    if (std::ranges::count(reading_, key) != 0) {
      throw input_error(fmt::format("{} is defined in terms of itself", key));
    }
    reading_.push_back(key);
    const ex result = parse_formula(*definition.source, definition.span, *this);
    reading_.pop_back();
    return values_[key] = result;
  }

  std::map<std::string, ex> values_;
  std::vector<std::string> reading_;
  std::map<GiNaC::numeric, size_t> places_;
};

using ReadFactors = std::function<std::vector<Factor>()>;

void add_setting(const Source& text, SchemeVocabulary& vocabulary) {
  const auto statement = split_statement(text, text.trimmed(text.all()));
  if (!statement || statement->mark != '=') text.fail(0, "NAME=EXPR is expected");
  const std::vector<std::string> names = vocabulary.names();
  const std::string name = match_name(statement->name, names);
  if (name.empty()) {
    text.fail(0, fmt::format("the scheme has no symbol {}; {}{}", statement->name,
                             names.empty() ? "it has none"
                                           : fmt::format("it has {}", fmt::join(names, ", ")),
                             suggestion(statement->name, names)));
  }
  if (!vocabulary.settings.emplace(name, Definition{&text, statement->value}).second) {
    text.fail(0, name + " is set twice");
  }
}

Scheme build(const ReadFactors& read_factors, SchemeVocabulary& vocabulary,
             const std::vector<std::string>& set) {
  std::vector<Factor> factors = read_factors();
  for (const auto& entry : vocabulary.definitions) {
    vocabulary.value(entry.first);  // unused ones too
  }

  std::deque<Source> texts;
  for (const std::string& setting : set) texts.emplace_back(setting, "--set");
  for (const Source& text : texts) {  // one setting may bring in the symbol of another
    const auto statement = split_statement(text, text.trimmed(text.all()));
    if (statement) parse_formula(text, statement->value, vocabulary);
    if (!statement || match_name(statement->name, vocabulary.names()).empty()) {
      add_setting(text, vocabulary);
    }
  }
  for (const Source& text : texts) add_setting(text, vocabulary);
  const auto read_again = [&] {
    vocabulary.forget_values();
    try {
      return read_factors();
    } catch (const located_error& problem) {
      if (set.empty()) throw;
      throw located_error(fmt::format("with {}: {}", fmt::join(set, ", "), problem.what()));
    }
  };
  if (!set.empty()) factors = read_again();

  Scheme scheme(factors);
  if (vocabulary.saw_decimal) {
    auto rounding = std::make_shared<Rounding>();
    vocabulary.rounding = rounding.get();
    rounding->factors = read_again();
    if (!rounding->decimals.empty()) scheme.rounding = rounding;
  }
  return scheme;
}

Scheme read_scheme_file(const Source& source, const ReadOptions& options) {
  if (!options.columns.empty() || !options.mirror.empty()) {
    throw input_error("--columns and --mirror are for tables, and this scheme is a product");
  }
  SchemeFile file = split_scheme_file(source);
  SchemeVocabulary vocabulary;
  for (const auto& [name, span] : file.definitions) {
    if (is_reserved(name)) {
      source.fail(span.begin, name + " has a meaning already, and cannot be defined");
    }
    vocabulary.definitions[name] = {&source, span};
  }
  if (file.definitions.size() > limits::stages) {
    throw limit_error(fmt::format("a file may have {} definitions at most", limits::stages));
  }
  const std::string_view product = source.view(source.trimmed(file.product));
  if (is_pattern(product) && product.size() > limits::stages) {
    source.refuse(file.product.begin,
                  fmt::format("a scheme may have {} stages at most", limits::stages));
  }
  const Source spelled(is_pattern(product) ? pattern_product(product) : "", "the pattern");
  Scheme scheme = build(
      [&] {
        return is_pattern(product) ? parse_product(spelled, spelled.all(), vocabulary)
                                   : parse_product(source, file.product, vocabulary);
      },
      vocabulary, options.set);
  scheme.name = file.keys["name"];
  if (scheme.name.empty() && is_pattern(product) && file.definitions.empty()) scheme.name = product;
  scheme.description = file.keys["description"];
  scheme.source = file.keys["source"];
  return scheme;
}

}  // namespace

Scheme parse_scheme(std::string_view text, const std::string& origin, const ReadOptions& options) {
  const Source source(text, origin);
  if (is_scheme_file(source)) return read_scheme_file(source, options);
  SchemeVocabulary vocabulary;
  vocabulary.allows_symbols = false;
  return build([&] { return parse_table(source, options, vocabulary); }, vocabulary, options.set);
}

Scheme read_scheme(const std::string& argument, const ReadOptions& options) {
  const auto& catalogue = catalogue_files();
  if (catalogue.contains(argument)) return parse_scheme(catalogue.at(argument), argument, options);
  if (argument == "-") return parse_scheme(read_file(argument), "standard input", options);
  std::error_code ignored;
  if (!is_pattern(argument) && std::filesystem::exists(argument, ignored)) {
    Scheme scheme = parse_scheme(read_file(argument), argument, options);
    if (scheme.name.empty()) scheme.name = std::filesystem::path(argument).stem().string();
    return scheme;
  }
  if (is_pattern(argument) || argument.find_first_of("()[]{}") != std::string::npos) {
    return read_scheme_file(Source(argument, ""), options);
  }
  if (argument.find_first_of("./") != std::string::npos) {
    throw input_error(fmt::format("there is no file {}", argument));
  }
  const std::string nearest = suggestion(argument, catalogue_names());
  throw input_error(fmt::format(
      "unknown scheme '{}': no catalogue name, file, product or pattern of A, B and C{}", argument,
      nearest.empty() ? "; 'liestep list' shows the catalogue" : nearest));
}

std::vector<std::string> catalogue_names() {
  std::vector<std::string> names;
  for (const auto& entry : catalogue_files()) names.emplace_back(entry.first);
  return names;
}

}  // namespace liestep
