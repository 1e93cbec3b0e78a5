// Gathers what the templates in src/templates/ need.
#include "liestep/emit.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/wording.hpp"
#include "emit/description.hpp"
#include "emit/names.hpp"
#include "emit/program.hpp"
#include "emit/syntax.hpp"
#include "emit/template.hpp"
#include "formula/parser.hpp"
#include "math/algebraic.hpp"
#include "math/symbols.hpp"
#include "models/index_form.hpp"

namespace liestep {
namespace {

using Data = TemplateData;
using List = kainjow::mustache::list;
using Object = kainjow::mustache::object;

Data assignments(const std::vector<Assignment>& all) {
  List list;
  for (const auto& [name, value] : all) list.emplace_back(Object{{"id", name}, {"value", value}});
  return list;
}

// The statements that give some targets the values of some nodes.
Data block(const Tape& tape, const std::vector<Node>& outputs,
           const std::vector<std::string>& targets, const std::vector<std::string>& inputs,
           Syntax& syntax) {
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
                {"results", assignments(results)}};
}

Data parameter_list(const std::vector<std::string>& names) {
  List list;
  for (size_t i = 0; i < names.size(); ++i) {
    list.emplace_back(Object{{"id", names[i]},
                             {"index", std::to_string(i)},
                             {"more", i + 1 < names.size()},
                             {"gap", i % 4 == 3 ? "\n            " : " "}});
  }
  return list;
}

// How the code refers to a table of coefficients while it fills it, and while it steps.
std::string table(const Syntax& syntax, const std::string& name, bool filling) {
  const std::array<const char*, 4> owners{filling ? "" : "c_.", "s->", "s%", "self."};
  return owners[static_cast<size_t>(syntax.language())] + name;
}

void add_coefficients(const Scheme& scheme, const StepProgram& program, const Processor& processor,
                      Syntax& syntax, Data& data) {
  Tape tape;
  const std::vector<std::string> parameters = syntax.identifiers(scheme.symbols());
  for (const ex& parameter : scheme.symbols()) tape.input(parameter);
  std::vector<Node> outputs;
  std::vector<std::string> targets;
  List tables;
  for (const auto& [name, values] : {std::pair{"t", &program.drifts},
                                     {"v", &program.kicks},
                                     {"u", &program.gradients},
                                     {"shift", &program.shifts},
                                     {"pre_v", &processor.kicks},
                                     {"pre_t", &processor.drifts}}) {
    if (!values->empty()) {
      tables.emplace_back(Object{{"id", name}, {"size", std::to_string(values->size())}});
    }
    for (size_t i = 0; i < values->size(); ++i) {
      // Factored, a formula is shorter and keeps its digits near a pole.
      const ex& value = (*values)[i];
      outputs.push_back(tape(is_constant(value) ? value : parse_as_written(to_string(value), "")));
      targets.push_back(syntax.element(table(syntax, name, true), i));
    }
  }
  data.set("tables", tables);
  data.set("parameters", parameter_list(parameters));
  data.set("family", !parameters.empty());
  data.set("coefficients", block(tape, outputs, targets, parameters, syntax));
  data.set("processor_size", std::to_string(processor.kicks.size()));
}

Data instructions(const std::vector<StepProgram::Instruction>& all, const std::string& indent,
                  bool kick_first, const Syntax& syntax) {
  const auto weight = [&](const char* name, const std::optional<StepProgram::Weight>& places,
                          const char* power) -> Data {
    if (!places) return false;
    const auto entry = [&](size_t i) { return syntax.element(table(syntax, name, false), i); };
    const bool plain = places->usual == places->at_edge;
    return (plain ? entry(places->usual)
                  : syntax.choice(kick_first ? "first" : "last", entry(places->at_edge),
                                  entry(places->usual))) +
           " * " + power;
  };
  const auto evaluation = [&](const std::optional<StepProgram::Evaluation>& e) -> Data {
    if (!e) return false;
    const auto shift =
        e->shift ? std::optional(StepProgram::Weight{*e->shift, *e->shift}) : std::nullopt;
    return Object{{"with_force", e->force},
                  {"with_gradient", e->gradient},
                  {"shift", weight("shift", shift, "h * h")}};
  };
  List list;
  for (const auto& [before, optional_move, after, reusable] : all) {
    const StepProgram::Move move = optional_move.value_or(StepProgram::Move());
    list.emplace_back(Object{{"indent", indent},
                             {"reusable", reusable},
                             {"moves", optional_move.has_value()},
                             {"before", evaluation(before)},
                             {"after", evaluation(after)},
                             {"kick", weight("v", move.kick, "h")},
                             {"gradient", weight("u", move.gradient, "h3")},
                             {"drift", weight("t", move.drift, "h")}});
  }
  return list;
}

void add_program(const StepProgram& program, const Syntax& syntax, Data& data) {
  const std::array<size_t, 4> outer{4, 2, 4, 8};
  const std::string indent(outer[static_cast<size_t>(syntax.language())], ' ');
  const std::string deeper = indent + (syntax.language() == Language::python ? "    " : "  ");
  data.set("opening", instructions(program.opening, indent, program.kick_first, syntax));
  data.set("step", instructions(program.step, deeper, program.kick_first, syntax));
  data.set("closing", instructions(program.closing, indent, program.kick_first, syntax));
  data.set("kick_first", program.kick_first);
  data.set("drift_first", program.drift_first);
  data.set("reuses", !program.opening.empty() && program.opening[0].reusable);
  data.set("cancels", program.cancels);
  data.set("has_gradient", !program.gradients.empty());
  data.set("hessian_free", !program.shifts.empty());
}

Data potential_data(const ex& potential, Syntax& syntax) {
  const std::vector<ex> positions = positions_of(potential);
  if (has_complex_part(potential)) throw input_error("the potential must be real");
  std::vector<ex> parameters = symbols_of(potential);
  std::erase_if(parameters, [&](const ex& s) { return contains(positions, s); });
  Tape tape(true);
  std::vector<std::string> inputs = syntax.identifiers(parameters);
  Data data("constants", parameter_list(inputs));
  data.set("has_constants", !parameters.empty());
  for (size_t i = 0; i < parameters.size(); ++i) {
    tape.input(parameters[i]);
    if (syntax.language() == Language::c) inputs[i] = syntax.element("constants", i);
    if (syntax.language() == Language::python) inputs[i].insert(0, "self.");
  }
  const auto elements = [&](const char* array) {
    std::vector<std::string> names;
    for (size_t i = 0; i < positions.size(); ++i) names.push_back(syntax.element(array, i));
    return names;
  };
  std::vector<Node> q;
  for (const ex& position : positions) q.push_back(tape.input(position));
  const Node value = tape(potential);
  const std::vector<Node> force = tape.gradient(-value, q);
  // The Jacobian of F is symmetric, so grad |F|^2 is the gradient of 2 F.f with f held fixed.
  Node work = tape.zero();
  for (size_t i = 0; i < q.size(); ++i) {
    work.add_product(force[i], tape.input(symbol(fmt::format("@f{}", i))));
  }
  const std::vector<Node> gradient = tape.gradient(work * 2, q);
  for (const char* array : {"q", "f"}) {
    std::ranges::copy(elements(array), std::back_inserter(inputs));
  }
  data.set("dimensions", std::to_string(q.size()));
  data.set("value_block", block(tape, {value}, {"total"}, inputs, syntax));
  data.set("force_block", block(tape, force, elements("f"), inputs, syntax));
  data.set("gradient_block", block(tape, gradient, elements("g"), inputs, syntax));
  return data;
}

// FNV-1a, which unlike std::hash is the same everywhere.
uint32_t fingerprint(const std::string& text) {
  uint32_t hash = 2166136261U;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  return hash;
}

}  // namespace

Emitted emit(const Scheme& scheme, const EmitOptions& options) {
  check_digits(options.digits);
  if (options.digits < 20) throw input_error("the constants need 20 digits or more");
  const std::vector<Stage> stages = require_stages(scheme, "a stepper");
  if (stages.size() < 2) throw input_error("a stepper needs a drift and a kick");
  const bool complex = is_complex(scheme);
  if (complex &&
      (options.potential || options.self_test || options.hessian_free || options.compensated)) {
    throw input_error(
        worded("a complex scheme cannot move a real q and p; it is written only for your own "
               "flows, without --potential, --self-test, --hessian-free or --compensated"));
  }
  const std::optional<ex> potential = options.self_test && !options.potential
                                          ? parse_formula("-1/sqrt(q1^2 + q2^2)")
                                          : options.potential;
  const Processor processor =
      options.corrector ? derive_processor(scheme, options.digits) : Processor();
  const StepProgram program = step_program(stages, options.hessian_free);
  const Description description = describe(scheme, program, options, processor.order);

  Syntax syntax(options.language, options.digits);
  Data data;
  add_coefficients(scheme, program, processor, syntax, data);
  add_program(program, syntax, data);
  data.set("system", potential ? potential_data(*potential, syntax) : Data(false));
  if (options.self_test &&
      (!scheme.symbols().empty() || data.get("system")->get("has_constants")->is_true())) {
    throw input_error(
        "a self-test needs numbers for all the symbols of the scheme and of the potential");
  }
  data.set("complex", complex);
  data.set("zero", complex ? "(0.0_wp, 0.0_wp)" : "0.0_wp");
  data.set("numpy", !complex || !scheme.symbols().empty());
  data.set("type", complex ? "complex(wp)" : "real(wp)");
  data.set("corrector", options.corrector);
  data.set("compensated", options.compensated);
  data.set("self_test", options.self_test);
  data.set("order", std::to_string(description.order));
  data.set("noise", fmt::format("1e-{}", std::clamp(description.digits.value_or(30) - 1, 1, 30)));
  data.set("digits", syntax.has_rounded() ? Data(std::to_string(options.digits)) : Data(false));

  const std::array<const char*, 4> templates{"stepper.hpp", "stepper.h", "stepper.f90",
                                             "stepper.py"};
  const auto render = [&](const std::string& name) {
    data.set("name", name);
    return render_template(templates[static_cast<size_t>(options.language)], data);
  };
  const std::string unnamed = render("@");
  Emitted result{choose_name(scheme, options, unnamed), {}, description.warnings};
  List comment;
  for (const std::string& line : description.lines) {
    comment.emplace_back(line.empty() ? line : " " + line);
  }
  data.set("comment", comment);
  data.set("fingerprint", fmt::format("{:08X}", fingerprint(unnamed)));
  result.source = render(result.name);
  return result;
}

}  // namespace liestep
