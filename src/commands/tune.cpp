// compare and tune.
#include <fmt/format.h>

#include "base/wording.hpp"
#include "commands/forms.hpp"
#include "commands/input.hpp"
#include "problem/named_problems.hpp"
#include "report/ranking_page.hpp"

namespace liestep::commands {
using namespace detail;
namespace {

// Settings go to the potential's parameters first, and the rest to the schemes.
std::vector<Scheme> schemes_for(Input input, Dynamics& dynamics) {
  take_settings(input.read, dynamics.potential);
  if (input.operands.empty()) {
    if (is_plain(input.read)) return {};
    throw input_error(input.read.set.empty()
                          ? std::string("no scheme is given for the options of reading to apply to")
                          : worded("--set {}: the potential has no such parameter, or this is no "
                                   "number",
                                   input.read.set[0]));
  }
  std::vector<Scheme> schemes = schemes_of(input);
  for (Scheme& scheme : schemes) scheme = stepped(scheme);
  return schemes;
}

std::vector<TextFile> starts_file(const Conduct& conduct) {
  if (conduct.matrices) return {};
  return {{"starts.csv", starts_csv(conduct.starts)}};
}

std::vector<TextFile> tuned_files(const Tuning& tuning, const Dynamics& dynamics,
                                  const std::string& command) {
  Scheme scheme = tuning.best.scheme;
  if (tuning.improved) {
    scheme.description =
        fmt::format("Tuned for a step of {:.17g} on one problem, from {}",
                    tuning.conduct.time / static_cast<double>(tuning.best.steps), tuning.origin);
  }
  scheme.name = "tuned";
  EmitOptions wishes;
  wishes.potential = completed(dynamics).potential;
  wishes.command = command;
  const Emitted stepper = liestep::emit(scheme, wishes);
  std::vector<TextFile> files{scheme_file(scheme), {stepper.name + ".hpp", stepper.source}};
  std::ranges::copy(starts_file(tuning.conduct), std::back_inserter(files));
  return files;
}

}  // namespace

Result<Comparison> compare(const Input& input, const Dynamics& dynamics,
                           const CompareOptions& options) {
  Dynamics problem = dynamics;
  Forms forms;
  forms.read = schemes_for(input, problem);
  const Comparison found = liestep::compare(forms.read, problem, options);
  forms.page = [=](Page& page) { print(page, found, options); };
  forms.json = [=] { return to_json(found); };
  forms.verbatim[Format::csv] = [=] { return to_csv(found); };
  forms.plot = [=](const PlotOptions&) { return work_precision_plot(found); };
  forms.files = [=] { return starts_file(found.conduct); };
  return result_of(found, std::move(forms));
}

Result<Tuning> tune(const Input& input, const Dynamics& dynamics, const TuneOptions& options) {
  Dynamics problem = dynamics;
  Forms forms;
  forms.read = schemes_for(input, problem);
  const Tuning found = liestep::tune(forms.read, problem, options);
  forms.page = [=](Page& page) { print(page, found, options); };
  forms.json = [=] { return to_json(found); };
  forms.files = [=, command = input.command] { return tuned_files(found, problem, command); };
  return result_of(found, std::move(forms));
}

}  // namespace liestep::commands
