#include <iostream>
#include "liestep/expand.hpp"
using namespace liestep;
int main(int, char** v) {
  try {
    ExpandOptions o;
    o.basis = Basis(atoi(v[3]));
    auto s = expand(read_scheme(v[1]), atoi(v[2]), o);
    if (v[4])
      for (auto& t : s.terms())
        std::cout << t.name << " " << t.bracket << " " << to_string(t.coefficient) << "\n";
    else
      s.write_table(std::cout);
  } catch (error& e) {
    std::cerr << e.what() << "\n";
  }
}
