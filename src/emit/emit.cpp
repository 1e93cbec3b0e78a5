// Gathers what the templates in src/templates/ need.
#include "liestep/emit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/wording.hpp"
#include "emit/description.hpp"
#include "emit/formula_data.hpp"
#include "emit/names.hpp"
#include "formula/parser.hpp"
#include "scheme/steps.hpp"

namespace liestep {

using namespace detail;

namespace {

// What the options ask for must have a meaning for the scheme.
void check_options(const Scheme& scheme, const EmitOptions& options) {
  check_digits(options.digits);
  if (options.digits < 20) throw input_error("the constants need 20 digits or more");
  if (is_complex(scheme) && (options.potential || options.self_test || options.hessian_free ||
                             options.compensated || options.time_dependent)) {
    throw input_error(worded(
        "a complex scheme cannot move a real q and p; it is written only for your own flows, "
        "without --potential, --self-test, --hessian-free, --compensated or --time-dependent"));
  }
  if (options.corrector && scheme.processor().empty() && scheme.operators().size() > 2) {
    throw input_error(fmt::format(
        "a corrector is derived only for two operators, and this scheme has {}; a scheme file "
        "can give one, as 'processor: PRODUCT'",
        scheme.operators().size()));
  }
}

// A formula for each potential, or none. A self-test has its own: Kepler's, driven if the forces
// have a time, and then waves in different directions.
std::vector<ex> potentials_for(const Scheme& scheme, const EmitOptions& options) {
  const size_t wanted = scheme.operators().size() - 1;
  std::vector<ex> potentials = options.more_potentials;
  if (options.potential) potentials.insert(potentials.begin(), *options.potential);
  if (!potentials.empty() && (potentials.size() != wanted || !options.potential)) {
    throw input_error(
        worded("the scheme has {} after {}, and each needs its own --potential; there {} {}",
               wanted == 1 ? "1 potential" : fmt::format("{} potentials", wanted),
               scheme.operators()[0], potentials.size() == 1 ? "is" : "are", potentials.size()));
  }
  if (!potentials.empty() || !options.self_test) return potentials;
  potentials.push_back(parse_formula(options.time_dependent ? "-1/sqrt(q1^2 + q2^2) + q1*cos(3*t)/4"
                                                            : "-1/sqrt(q1^2 + q2^2)"));
  for (size_t k = 1; k < wanted; ++k) {
    potentials.push_back(parse_formula(fmt::format("cos(q1 - q2/{0})/{0}", k + 1)));
  }
  return potentials;
}

// FNV-1a, which unlike std::hash is the same everywhere.
uint32_t fingerprint(const std::string& text) {
  uint32_t hash = 2166136261U;
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 16777619U;
  return hash;
}

bool can_be_run(const Steps& steps) {
  bool flows = true;
  for_each_step(steps, [&](const Step& step) { flows = flows && stage_of(step.exponent); });
  return flows;
}

// For a processor such as exp([T,V]/24), which is no flow that a user has.
Emitted emit_with_corrector(const Scheme& scheme, EmitOptions options) try {
  options.corrector = true;
  Emitted result = emit(scheme.kernel(), options);
  result.warnings.emplace_back(
      "the processor has commutators that cannot be run, so one of drifts and kicks is derived");
  return result;
} catch (const input_error& problem) {
  throw input_error(fmt::format(
      "the processor has commutators that cannot be run, and none is derived in its place: {}",
      problem.what()));
}

}  // namespace

Emitted emit(const Scheme& scheme, const EmitOptions& options) {
  using Data = TemplateData;
  check_options(scheme, options);
  if (!can_be_run(scheme.processor())) return emit_with_corrector(scheme, options);
  const bool complex = is_complex(scheme);
  const std::vector<ex> potentials = potentials_for(scheme, options);
  const bool derives = options.corrector && scheme.processor().empty();
  const Processor derived = derives ? derive_processor(scheme, options.digits) : Processor();
  const StepProgram program = step_program(scheme, derived);
  const Description description = describe(scheme, program, options, potentials, derived.order);
  if (options.self_test && options.time_dependent && description.order == 0) {
    throw input_error("a self-test with a time needs a scheme whose steps converge");
  }

  Syntax syntax(options.language, options.digits);
  Data data;
  const WeightTables tables = add_routines(scheme, program, options, syntax, data);
  add_coefficients(scheme, tables, syntax, data);
  data.set("system",
           potentials.empty() ? Data(false) : potential_data(scheme, potentials, options, syntax));
  if (options.self_test &&
      (!scheme.symbols().empty() || data.get("system")->get("has_constants")->is_true())) {
    throw input_error(
        "a self-test needs numbers for all the symbols of the scheme and of the potential");
  }
  data.set("complex", complex);
  data.set("zero", complex ? "(0.0_wp, 0.0_wp)" : "0.0_wp");
  data.set("numpy", !complex || !scheme.symbols().empty());
  data.set("type", complex ? "complex(wp)" : "real(wp)");
  data.set("timed", options.time_dependent);
  data.set("kahan", options.compensated || options.time_dependent);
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
  kainjow::mustache::list comment;
  for (const std::string& line : description.lines) {
    comment.emplace_back(line.empty() ? line : " " + line);
  }
  data.set("comment", comment);
  data.set("fingerprint", fmt::format("{:08X}", fingerprint(unnamed)));
  result.source = render(result.name);
  return result;
}

}  // namespace liestep
