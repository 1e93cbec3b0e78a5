#pragma once

namespace liestep::cli {

/// Makes a failed allocation in C++, FLINT, GMP, MPFR or CLN end the program with a message and
/// status 2. The C libraries would abort, and an exception may not pass through them. The settings
/// hold for the whole process, so the library leaves them to the program.
void install_allocators();

}  // namespace liestep::cli
