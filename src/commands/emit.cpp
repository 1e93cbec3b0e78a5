#include "base/wording.hpp"
#include "commands/forms.hpp"
#include "commands/input.hpp"

namespace liestep::commands {

Result<Emitted> emit(const Input& input, const CodeOptions& options) {
  Input rest = input;
  EmitOptions wishes = static_cast<const EmitOptions&>(options);
  if (wishes.command.empty()) wishes.command = input.command;
  const GiNaC::exmap constants = take_settings(rest.read, wishes.potential);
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
