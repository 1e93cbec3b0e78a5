// tune with sampled brackets.
#include "report/hmc.hpp"

#include "commands/forms.hpp"
#include "commands/input.hpp"

namespace liestep::commands {

using namespace detail;

Result<HmcTuning> tune_hmc(const Input& families, const TextFile& brackets,
                           const HmcOptions& options) {
  Forms forms;
  if (!families.operands.empty()) forms.read = schemes_of(families);
  if (families.operands.empty() && !is_plain(families.read)) {
    throw input_error("there are options for reading a scheme, but no scheme");
  }
  const HmcTuning tuning = liestep::tune_hmc(read_brackets(brackets), options, forms.read);
  forms.page = [=](Page& page) { print(page, tuning, options); };
  forms.json = [=] { return to_json(tuning, options); };
  forms.files = [=] {
    Scheme best = tuning.choices[0].scheme;
    best.name = "tuned";
    return std::vector{scheme_file(best)};
  };
  return result_of(tuning, std::move(forms));
}

}  // namespace liestep::commands
