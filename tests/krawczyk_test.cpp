// Krawczyk's test proves a simple zero, and nothing else.
#include "dice.hpp"
#include "numeric/newton.hpp"
#include "recorded.hpp"

using namespace liestep::detail;

BOOST_AUTO_TEST_SUITE(krawczyk_test)

constexpr long bits = 100;

ex radius() { return pow(ex(2), -bits); }

// About the planted zero, with each coordinate moved by the shift.
std::optional<std::vector<Ball>> box_for(const PlantedZero& system, const ex& shift) {
  Recorded recorded(system.symbols, system.equations);
  Function<Ball> function(recorded.tape, recorded.outputs, 4 * bits);
  return enclose_zero(function, balls_at(system.zero, 4 * bits, shift), bits);
}

BOOST_AUTO_TEST_CASE(a_zero_is_proved_only_if_it_is_in_the_box) {
  Dice dice(1);
  for (size_t trial = 0; trial < 20; ++trial) {
    const PlantedZero system(dice, 1 + trial % 4);
    const ex shift = dice.fraction() * radius();
    BOOST_TEST_INFO_SCOPE(system.equations << " shifted by " << shift);
    const auto box = box_for(system, shift);
    BOOST_TEST_REQUIRE(box.has_value());
    BOOST_TEST(std::ranges::equal(box.value(), balls_at(system.zero, 4 * bits), &Ball::overlaps));
    BOOST_TEST(box.value()[0].accuracy() > bits - 8);
    BOOST_TEST(!box_for(system, radius() * 101 / 100));
    BOOST_TEST(!box_for(system, -radius() * 101 / 100));
  }
}

// With one equation f replaced by f^2 + c the residual is far below the radius, whatever c is.
BOOST_AUTO_TEST_CASE(a_false_zero_a_double_one_and_a_close_pair_are_refused) {
  Dice dice(2);
  for (size_t trial = 0; trial < 12; ++trial) {
    PlantedZero system(dice, 1 + trial % 3);
    ex& equation = system.equations[dice.word() % system.equations.size()];
    const ex square = equation * equation;
    for (const int sign : {1, 0, -1}) {
      equation = square + sign * pow(radius() / 100, 2);
      // Off the zero the Jacobian has an inverse, so that the test itself must refuse.
      for (const ex& shift : {ex(0), radius() / 100, dice.fraction() * radius()}) {
        BOOST_TEST(!box_for(system, shift), system.equations << " shifted by " << shift);
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
