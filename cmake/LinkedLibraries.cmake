# The libraries that a program with liestep in it links, for this build and for an installed package.
find_package(PkgConfig REQUIRED)
pkg_check_modules(GiNaC REQUIRED IMPORTED_TARGET GLOBAL ginac>=1.8)
pkg_check_modules(NLopt REQUIRED IMPORTED_TARGET GLOBAL nlopt)
find_package(FLINT REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
