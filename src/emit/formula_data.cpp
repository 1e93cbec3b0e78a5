#include "emit/formula_data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/parser.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "models/index_form.hpp"

namespace liestep::detail {
namespace {

using Data = TemplateData;
using List = kainjow::mustache::list;
using Object = kainjow::mustache::object;

Data assignments(const std::vector<Assignment>& all, size_t counts = 0) {
  List list;
  for (size_t i = 0; i < all.size(); ++i) {
    list.emplace_back(
        Object{{"id", all[i].name}, {"value", all[i].value}, {"is_count", i < counts}});
  }
  return list;
}

// The statements that give some targets the values of some nodes. The first may be counts.
Data block(const Tape& tape, const std::vector<Node>& outputs,
           const std::vector<std::string>& targets, const std::vector<std::string>& inputs,
           Syntax& syntax, size_t counts = 0) {
  const Expressions expressions(tape, outputs, inputs, syntax);
  std::vector<Assignment> results;
  for (size_t i = 0; i < targets.size(); ++i) {
    results.push_back({targets[i], expressions.values[i]});
  }
  std::set<std::string_view> functions;
  const std::vector<bool> used = tape.ancestors(outputs);
  for (size_t i = 0; i < used.size(); ++i) {
    const Tape::Step& step = tape.steps()[i];
    if (used[i] && step.operation == Tape::Operation::root) {
      functions.insert(step.b == 2 ? "sqrt" : "pow");
    }
    if (used[i] && step.operation == Tape::Operation::function) {
      functions.insert(Tape::function_names[step.b]);
    }
  }
  functions.erase("sign");
  List names;
  for (const std::string_view function : functions) names.emplace_back(std::string(function));
  return Object{{"temporaries", assignments(expressions.temporaries)},
                {"temporary_count", expressions.temporaries.empty()
                                        ? Data(false)
                                        : Data(std::to_string(expressions.temporaries.size()))},
                {"functions", names},
                {"results", assignments(results, counts)}};
}

Data parameter_list(const std::vector<std::string>& names, const std::set<size_t>& whole = {}) {
  List list;
  for (size_t i = 0; i < names.size(); ++i) {
    list.emplace_back(Object{{"id", names[i]},
                             {"index", std::to_string(i)},
                             {"whole", whole.contains(i)},
                             {"more", i + 1 < names.size()},
                             {"gap", i % 4 == 3 ? "\n            " : " "}});
  }
  return list;
}

}  // namespace

void add_coefficients(const Scheme& scheme, const WeightTables& tables, Syntax& syntax,
                      Data& data) {
  Tape tape;
  const std::vector<ex> symbols = scheme.symbols();
  const std::vector<std::string> parameters = syntax.identifiers(symbols);
  std::vector<std::string> inputs = parameters;
  std::set<size_t> whole;
  for (size_t i = 0; i < symbols.size(); ++i) {
    tape.input(symbols[i]);
    if (!contains(tables.counts, symbols[i])) continue;
    whole.insert(i);
    if (syntax.language() == Language::fortran) inputs[i] = "real(" + inputs[i] + ", wp)";
  }
  // Factored, a formula is shorter and keeps its digits near a pole.
  const auto factored = [&](const ex& value) {
    return tape(is_constant(value) ? value : parse_as_written(to_string(value), ""));
  };
  std::vector<Node> outputs;
  std::vector<std::string> targets;
  for (size_t i = 0; i < tables.counts.size(); ++i) {
    // One division, at the end, leaves a whole number exact.
    const ex ratio = tables.counts[i].numer_denom();
    const Node top = factored(ratio.op(0));
    outputs.push_back(ratio.op(1).is_equal(1) ? top : top * tape.inverse(factored(ratio.op(1))));
    targets.push_back(syntax.element(syntax.filled_table("counts"), i));
  }
  List declared;
  for (const std::string prefix : {"", "pre_"}) {
    for (const char* letter : {"t", "v", "u", "shift", "w"}) {
      const auto found = tables.weights.find(prefix + letter);
      if (found == tables.weights.end()) continue;
      const auto& [name, values] = *found;
      declared.emplace_back(Object{{"id", name}, {"size", std::to_string(values.size())}});
      for (size_t i = 0; i < values.size(); ++i) {
        outputs.push_back(factored(values[i]));
        targets.push_back(syntax.element(syntax.filled_table(name), i));
      }
    }
  }
  data.set("tables", declared);
  data.set("loop_counts",
           tables.counts.empty() ? Data(false) : Data(std::to_string(tables.counts.size())));
  data.set("longest_loop", std::to_string(longest_loop));
  data.set("parameters", parameter_list(parameters, whole));
  data.set("family", !parameters.empty());
  data.set("coefficients", block(tape, outputs, targets, inputs, syntax, tables.counts.size()));
}

Data potential_data(const Scheme& scheme, const std::vector<ex>& potentials,
                    const EmitOptions& options, Syntax& syntax) {
  std::vector<ex> parameters = symbols_of(potentials);
  const std::vector<ex> positions = positions_of(GiNaC::add(parameters));
  if (std::ranges::any_of(potentials, has_complex_part)) {
    throw input_error("the potential must be real");
  }
  const ex time = symbol("t");
  std::erase_if(parameters, [&](const ex& s) {
    return contains(positions, s) || (options.time_dependent && s.is_equal(time));
  });
  Tape tape(true);
  std::vector<std::string> inputs = syntax.identifiers(parameters);
  Data data("constants", parameter_list(inputs));
  data.set("has_constants", !parameters.empty());
  data.set("dimensions", std::to_string(positions.size()));
  for (size_t i = 0; i < parameters.size(); ++i) {
    tape.input(parameters[i]);
    if (syntax.language() == Language::c) inputs[i] = syntax.element("constants", i);
    if (syntax.language() == Language::python) inputs[i].insert(0, "self.");
  }
  std::optional<Node> t;
  if (options.time_dependent) {
    t = tape.input(time);
    inputs.emplace_back("t");
  }
  std::vector<Node> q;
  std::vector<Node> f;
  std::vector<std::string> forces;
  std::vector<std::string> gradients;
  for (size_t i = 0; i < positions.size(); ++i) {
    q.push_back(tape.input(positions[i]));
    f.push_back(tape.input(symbol(fmt::format("@f{}", i))));
    inputs.insert(inputs.end(), {syntax.element("q", i), syntax.element("f", i)});
    forces.push_back(syntax.element("f", i));
    gradients.push_back(syntax.element("g", i));
  }
  const auto statements = [&](const std::vector<Node>& outputs,
                              const std::vector<std::string>& into) {
    Data result = block(tape, outputs, into, inputs, syntax);
    result.set("timeless", t && !tape.ancestors(outputs)[t->index]);
    return result;
  };
  const std::vector<std::string> suffixes = potential_suffixes(scheme);
  List formulas;
  for (size_t k = 0; k < potentials.size(); ++k) {
    const Node value = tape(potentials[k]);
    const std::vector<Node> force = tape.gradient(-value, q);
    // The Jacobian of F is symmetric, so grad |F|^2 is the gradient of 2 F.f with f held fixed.
    Node work = tape.zero();
    for (size_t i = 0; i < q.size(); ++i) work.add_product(force[i], f[i]);
    const std::vector<Node> gradient = tape.gradient(work * 2, q);
    formulas.emplace_back(Object{{"suffix", suffixes[k]},
                                 {"label", suffixes[k].empty() ? "" : " " + suffixes[k].substr(1)},
                                 {"value_block", statements({value}, {"total"})},
                                 {"force_block", statements(force, forces)},
                                 {"gradient_block", statements(gradient, gradients)}});
  }
  data.set("formulas", formulas);
  return data;
}

}  // namespace liestep::detail
