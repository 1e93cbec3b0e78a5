#include "math/grouping.hpp"

#include "math/symbols.hpp"

namespace liestep::detail {
namespace {

unsigned group_serial() {
  static const unsigned serial = GiNaC::function::register_new(
      GiNaC::function_options("group", 1)
          .eval_func(grouped)
          .derivative_func(+[](const ex&, unsigned) { return ex(1); }));
  return serial;
}

bool has_sum(const ex& formula) {
  return GiNaC::is_a<GiNaC::add>(formula) || std::any_of(formula.begin(), formula.end(), has_sum);
}

}  // namespace

ex grouped(const ex& formula) {
  if (!has_sum(formula) || is_constant(formula)) return formula;
  return GiNaC::function(group_serial(), formula).hold();
}

bool is_group(const ex& formula) {
  return GiNaC::is_a<GiNaC::function>(formula) &&
         GiNaC::ex_to<GiNaC::function>(formula).get_serial() == group_serial();
}

}  // namespace liestep::detail
