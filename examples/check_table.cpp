// Ruth's third-order table with a sign lost: what is wrong with it?
#include <iostream>
#include <liestep/liestep.hpp>

int main() {
  using namespace liestep;
  const Scheme table = parse_scheme("kick,drift\n7/24,2/3\n3/4,-2/3\n1/24,1\n", "ruth.csv");
  const CheckReport report = check(table, {Algebra::free, 3});
  std::cout << "order " << report.order.at(Algebra::free).value << '\n';
  if (!report.diagnosis) return 0;
  for (const Repair& repair : report.diagnosis->repairs) std::cout << repair.description << '\n';
}
