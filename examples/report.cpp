// What `liestep solve BACAB --order 4 --format latex` does, and its result as data.
#include <iostream>
#include <liestep/liestep.hpp>

int main() {
  using namespace liestep;
  SolveOptions options;
  options.order = 4;
  const auto result = commands::solve("BACAB", options);
  std::cout << result.render(commands::Format::latex);
  std::cout << "u1 = " << to_string(result.value.solutions.at(0).values.at(symbol("u1"))) << '\n';
  return result.passed() ? 0 : 1;
}
