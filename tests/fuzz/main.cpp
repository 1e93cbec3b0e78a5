// libFuzzer's entry: any bytes are read or refused, and a scheme that is printed reads back.
#include <array>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <liestep/liestep.hpp>
#include <liestep/readings.hpp>

namespace {

template <class Action>
void attempt(const Action& action) {
  try {
    action();
  } catch (const liestep::error&) {  // a refusal is a right answer; any other exception is not
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace liestep;
  const std::string text(data, data + size);
  attempt([&] { to_string(parse_formula(text), Notation::latex); });
  attempt([&] { parse_scheme(text, "", {{}, size % 2 == 0 ? "kick,drift" : "S", "centre"}); });
  attempt([&] {  // a file's name picks the language of pasted code
    constexpr std::array names{"", "a.c", "a.f90", "a.py", "a.jl", "a.tex", "a.f"};
    constexpr std::array columns{"", "", "M", "kick=b,drift=a", "b,a"};
    const Readings readings =
        parse_readings(text, names[size % names.size()],
                       {{}, columns[size % columns.size()], size % 11 == 0 ? "outward" : ""});
    for (const Reading& reading : readings.open) to_string(with_common_step(reading.scheme));
  });
  attempt([&] { parse_scheme("exp(dt*T) exp(dt*V)", "", {{}, "", "", text}); });
  attempt([&] { parse_scheme("a = [0.5, 0.5]\nb = [1.0]", "", {{}, text, ""}); });
  attempt([&] { read_scheme("gradient-leapfrog", {{text}, "", ""}); });
  attempt([&] {
    const std::string printed = to_string(Scheme(parse_scheme(text, "").factors()));
    try {
      if (to_string(parse_scheme(printed, "")) == printed) return;
    } catch (const input_error&) {
    }
    std::cerr << "does not read back: " << printed << '\n';
    std::abort();
  });
  attempt([&] { parse_scheme("S(1)", "", {{}, "", "", "", text}); });
  attempt([&] {  // and so does a file, with its operators and steps
    const auto file_of = [](const Scheme& scheme) {
      return commands::show({scheme}).render(commands::Format::text);
    };
    const Scheme scheme = parse_scheme(text, "");
    try {
      if (parse_scheme(file_of(scheme), "").operators() == scheme.operators()) return;
    } catch (const input_error&) {
    }
    std::cerr << "does not read back: " << file_of(scheme) << '\n';
    std::abort();
  });
  // Claims read no files here, and stay with the quantities that are quick to work out.
  const auto lacks = [&](const char* part) { return text.find(part) == std::string::npos; };
  if (lacks("cheme") && lacks("CHEME") && lacks("precession") && lacks("energy") &&
      lacks("hamiltonian")) {
    attempt([&] { verify_claims("scheme: gradient-leapfrog\n" + text, "claims"); });
  }
  return 0;
}
