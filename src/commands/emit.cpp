#include "base/wording.hpp"
#include "commands/forms.hpp"
#include "commands/input.hpp"
#include "math/symbols.hpp"

namespace liestep::commands {

using namespace detail;

namespace {

// Takes the settings of the potentials' constants, and gives the potentials their values.
GiNaC::exmap set_in_potentials(ReadOptions& read, EmitOptions& options) {
  if (!options.potential) return {};
  std::vector<ex> potentials = options.more_potentials;
  potentials.push_back(*options.potential);
  std::vector<ex> symbols = symbols_of(potentials);
  if (options.time_dependent) std::erase(symbols, symbol("t"));
  GiNaC::exmap constants = take_settings(read, symbols);
  if (constants.empty()) return {};
  options.potential = substitute(*options.potential, constants);
  for (ex& potential : options.more_potentials) potential = substitute(potential, constants);
  return constants;
}

}  // namespace

Result<Emitted> emit(const Input& input, const CodeOptions& options) {
  Input rest = input;
  EmitOptions wishes = static_cast<const EmitOptions&>(options);
  if (wishes.command.empty()) wishes.command = input.command;
  const GiNaC::exmap constants = set_in_potentials(rest.read, wishes);
  const Scheme read = stepped(scheme_of(rest));
  const Scheme scheme = wishes.potential ? read.with(constants) : read;
  Emitted code = liestep::emit(scheme, wishes);
  const std::string& path = options.destination;
  if (options.language == Language::cpp &&
      (path.ends_with(".c") || path.ends_with(".f90") || path.ends_with(".py"))) {
    code.warnings.push_back(worded("{} will hold C++; --lang chooses another language", path));
  }
  Forms forms;
  forms.read = {read};
  forms.page = [=](Page& page) {
    print(page, scheme);
    page.code(code.source);
  };
  forms.json = [=] {
    return Json{{"name", code.name}, {"source", code.source}, {"warnings", code.warnings}};
  };
  forms.verbatim[Format::text] = [=] { return code.source; };
  forms.warnings = code.warnings;
  return result_of(code, std::move(forms));
}

}  // namespace liestep::commands
