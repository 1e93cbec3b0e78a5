#include "math/symbols.hpp"

#include <algorithm>
#include <map>

#include "math/algebraic.hpp"
#include "math/radicals.hpp"

namespace liestep::detail {
namespace {

void collect_symbols(const ex& formula, GiNaC::exset& found) {
  if (GiNaC::is_a<GiNaC::symbol>(formula)) found.insert(formula);
  for (const ex& part : formula) collect_symbols(part, found);
}

}  // namespace

std::string name_of(const ex& symbol) { return GiNaC::ex_to<GiNaC::symbol>(symbol).get_name(); }

std::vector<std::string> names_of(const std::vector<ex>& symbols) {
  std::vector<std::string> names;
  names.reserve(symbols.size());
  for (const ex& s : symbols) names.push_back(name_of(s));
  return names;
}

bool natural_less(const std::string& a, const std::string& b) {
  const auto key = [](const std::string& name) {
    const size_t stem = name.find_last_not_of("0123456789") + 1;
    return std::tuple(name.substr(0, stem), name.size(), name);
  };
  return key(a) < key(b);
}

std::vector<ex> symbols_of(const std::vector<ex>& formulas) {
  GiNaC::exset found;
  for (const ex& formula : formulas) collect_symbols(formula, found);
  std::vector<ex> symbols(found.begin(), found.end());
  std::ranges::sort(symbols, natural_less, name_of);
  return symbols;
}

bool is_constant(const ex& formula) {
  return !GiNaC::is_a<GiNaC::symbol>(formula) &&
         std::all_of(formula.begin(), formula.end(), is_constant);
}

bool contains(const std::vector<ex>& formulas, const ex& formula) {
  return std::ranges::any_of(formulas, [&](const ex& f) { return f.is_equal(formula); });
}

ex substitute(const ex& formula, const GiNaC::exmap& values) {
  if (formula.nops() == 0) {
    const auto found = values.find(formula);
    return found == values.end() ? formula : found->second;
  }
  if (GiNaC::is_a<GiNaC::power>(formula) && GiNaC::is_a<GiNaC::numeric>(formula.op(1))) {
    const ex base = substitute(formula.op(0), values);
    // GiNaC misses a zero that takes simplifying to see, and would turn 0/0 into 0.
    if (formula.op(1).info(GiNaC::info_flags::negative) && is_exactly_zero(base)) {
      throw input_error("division by zero");
    }
    return principal_power(base, formula.op(1));
  }
  GiNaC::pointer_to_map_function_1arg<const GiNaC::exmap&> each(substitute, values);
  try {
    return formula.map(each);
  } catch (const std::domain_error&) {
    throw input_error("a function is taken at its pole");
  }
}

}  // namespace liestep::detail

namespace liestep {

using namespace detail;

ex symbol(std::string_view name) {
  static std::map<std::string, ex, std::less<>> known;
  auto found = known.find(name);
  // Real, or GiNaC would turn abs(x)^2 into x conjugate(x).
  if (found == known.end()) found = known.emplace(name, GiNaC::realsymbol(std::string(name))).first;
  return found->second;
}

std::vector<ex> symbols_of(const ex& formula) { return symbols_of(std::vector{formula}); }

}  // namespace liestep
