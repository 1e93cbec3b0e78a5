// A shared object with liestep inside, as a binding for another language is.
#include <liestep/liestep.hpp>

std::string coefficient_text(const char* scheme, const char* name) {
  try {
    return liestep::to_string(liestep::commands::expand(scheme).value.coefficient(name));
  } catch (const liestep::error& problem) {
    return problem.what();
  }
}
