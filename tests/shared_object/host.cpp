// It links only the shared object.
#include <iostream>
#include <string>

std::string coefficient_text(const char* scheme, const char* name);

int main() {
  const std::string found = coefficient_text("lie-trotter", "e_TTV");
  const std::string refusal = coefficient_text("zzzzzz", "e_TTV");
  std::cout << found << '\n' << refusal << '\n';
  // The first is from the Baker-Campbell-Hausdorff series.
  return found == "1/12" && refusal.ends_with("; list() shows the catalogue") ? 0 : 1;
}
