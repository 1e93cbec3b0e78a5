// A claims file: lines "key: value" that set the stage, and lines "label: claim".
#include <fmt/format.h>

#include <filesystem>

#include "scheme/scheme_file.hpp"
#include "verify/claim.hpp"

namespace liestep {
namespace {

// Lines that belong together: inside brackets, or joined by an operator or by LaTeX's line break.
std::vector<Span> statements_of(const Source& source) {
  std::vector<Span> statements;
  long depth = 0;
  for (const Span line : source.lines()) {
    const Span content = source.without_comment(line);
    if (content.empty()) continue;
    const std::string_view text = source.view(content);
    const bool labelled = text.find(':') != std::string_view::npos;
    const std::string_view so_far = statements.empty() ? "" : source.view(statements.back());
    const bool joined = !so_far.empty() && !labelled &&
                        (depth > 0 || continues(so_far, text) || so_far.ends_with("\\\\") ||
                         so_far.ends_with(':') || text[0] == '&' || text[0] == '{');
    if (joined) {
      statements.back().end = content.end;
    } else {
      statements.push_back(content);
      depth = 0;
    }
    depth += brackets_left_open(text.substr(labelled ? text.find(':') : 0));
  }
  return statements;
}

class ClaimsReader {
 public:
  explicit ClaimsReader(const Source& source) : source_(source) {}

  std::vector<Claim> read() {
    for (const Span statement : statements_of(source_)) {
      const std::string_view text = source_.view(statement);
      const size_t colon = lower_case(text).starts_with("no real solution")
                               ? std::string_view::npos
                               : text.substr(0, text.find('\n')).find(':');
      const bool labelled = colon != std::string_view::npos;
      const std::string label(
          labelled ? source_.view(source_.trimmed({statement.begin, statement.begin + colon}))
                   : "");
      const Span value = source_.trimmed(
          {labelled ? statement.begin + colon + 1 : statement.begin, statement.end});
      try {
        source_.at(value.begin, [&] { take(label, value); });
      } catch (const no_value& problem) {
        source_.fail(value.begin, problem.what());
      }
    }
    if (claims_.empty()) source_.fail(source_.text().size(), "the file has no claim");
    return claims_;
  }

 private:
  void take(const std::string& label, Span value) {
    const std::string key = lower_case(label);
    const bool after_claim = std::exchange(after_claim_, false);
    if (key == "scheme") return open_scheme(value);
    if (!vocabulary_) {
      throw input_error("'scheme: NAME' must come first" + suggestion(key, {"scheme"}) +
                        (label.empty() ? "; a comment or a title begins with #" : ""));
    }
    if (key == "set") return set(value);
    if (key == "where") return restrict(value);
    if (key == "let") return define(value);
    if (key == "algebra") {
      return replace_vocabulary(vocabulary_->scheme(), parse_algebra(source_.view(value)));
    }
    if (key == "potential") {
      Vocabulary plain;
      positions_of(vocabulary_->potential.emplace(parse_formula(source_, value, plain)));
      return;
    }
    if (key == "erratum" && !after_claim) {
      throw input_error("an erratum must follow the claim that it corrects");
    }
    Claim claim = decide_claim(source_, value, *vocabulary_);
    claim.label = label.empty() ? fmt::format("line {}", source_.line_number(value.begin)) : label;
    after_claim_ = key != "erratum";
    (after_claim_ ? claims_ : claims_.back().correction).push_back(claim);
  }

  Scheme read_named() const {
    // An error in it is shown in its own text, after the place in this file.
    try {
      return read_scheme(argument_, options_);
    } catch (const located_error& problem) {
      throw input_error(fmt::format("in this scheme:\n{}", problem.what()));
    }
  }

  void open_scheme(Span value) {
    argument_ = source_.view(value);
    if (argument_.empty() || argument_ == "-") throw input_error("a scheme is expected here");
    const std::filesystem::path beside =
        std::filesystem::path(source_.origin()).parent_path() / argument_;
    std::error_code ignored;
    if (argument_.find('.') != std::string::npos && std::filesystem::exists(beside, ignored)) {
      argument_ = beside.string();
    }
    options_ = {};
    restricted_ = false;
    vocabulary_ = std::make_unique<ClaimVocabulary>(read_named(), Algebra::free);
  }

  void replace_vocabulary(const Scheme& scheme, Algebra algebra) {
    auto next = std::make_unique<ClaimVocabulary>(scheme, algebra);
    next->definitions = vocabulary_->definitions;
    next->potential = vocabulary_->potential;
    vocabulary_ = std::move(next);
  }

  void set(Span value) {
    if (restricted_ || !vocabulary_->definitions.empty()) {
      throw input_error("'set' must come before 'where' and 'let'");
    }
    options_.set.emplace_back(source_.view(value));
    replace_vocabulary(read_named(), vocabulary_->algebra());
  }

  void restrict(Span value) {
    const Solutions found = solve_listed(source_, value, *vocabulary_);
    const Solution& solution = only_solution(found);
    restricted_ = true;
    replace_vocabulary(vocabulary_->scheme().with(solution.values), vocabulary_->algebra());
    for (auto& entry : vocabulary_->definitions) {
      entry.second = substitute(entry.second, solution.values);
    }
    for (const auto& [unknown, formula] : solution.values) {
      vocabulary_->definitions[name_of(unknown)] = formula;
    }
  }

  void define(Span value) {
    const auto statement = split_statement(source_, value);
    if (!statement || statement->mark != '=') throw input_error("NAME = FORMULA is expected");
    if (vocabulary_->has_meaning(statement->name)) {
      throw input_error(statement->name + " has a meaning already");
    }
    vocabulary_->near.reset();
    const ex formula = vocabulary_->literal(parse_formula(source_, statement->value, *vocabulary_));
    vocabulary_->definitions[statement->name] = formula;
  }

  const Source& source_;
  std::string argument_;
  ReadOptions options_;
  bool restricted_ = false;
  bool after_claim_ = false;
  std::unique_ptr<ClaimVocabulary> vocabulary_;
  std::vector<Claim> claims_;
};

}  // namespace

std::vector<Claim> verify_claims(std::string_view text, const std::string& origin) {
  const Source source(text, origin);
  return ClaimsReader(source).read();
}

}  // namespace liestep
