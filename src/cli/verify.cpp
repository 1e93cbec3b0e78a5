#include "cli/output.hpp"
#include "formula/source.hpp"

namespace liestep {
namespace {

int run_verify(const Arguments& arguments) {
  std::vector<Claim> claims;
  if (arguments.has("--claim")) {
    const Scheme scheme = arguments.scheme();
    for (const std::string& claim : arguments.all("--claim")) {
      claims.push_back(verify(scheme, claim, arguments.algebra()));
    }
  } else {
    for (const char* option : {"--set", "--columns", "--mirror", "--step", "--algebra"}) {
      if (arguments.has(option)) {
        throw input_error(std::string(option) +
                          " goes with --claim; a claims file names its own schemes");
      }
    }
    const std::string& path = arguments.operands[0];
    if (std::ranges::count(catalogue_names(), path) != 0) {
      throw input_error(path + " is a scheme; say what to verify with --claim 'A = B'");
    }
    const TextFile file = open_file(path);
    claims = verify_claims(file.text, file.name);
  }
  deliver(
      arguments, [&](Page& page) { print(page, claims); }, [&] { return to_json(claims); });
  return std::ranges::all_of(claims, &Claim::passed) ? 0 : 1;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Decide the claims of a file, or claims about one scheme",
          "FILE|SCHEME",
          {{"--claim", "A=B", "A claim about the scheme, in plain, Mathematica or LaTeX notation",
            true},
           algebra_option()},
          {},
          {"verify gradient-leapfrog --claim 'e_{VTV} = \\alpha - \\frac{1}{12}'",
           "verify claims/scuro-chin-2004.claims"},
          run_verify};
}

}  // namespace liestep
