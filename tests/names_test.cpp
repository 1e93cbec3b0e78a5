// Names that SymPy, Singular or a compiler has taken. Each is asked for its own names.
#include <fmt/format.h>

#include <set>

#include "emit/names.hpp"
#include "formula/spelling.hpp"
#include "support.hpp"

using namespace liestep::detail;

BOOST_AUTO_TEST_SUITE(names_test)

std::vector<std::string> words_of(const std::string& text) {
  std::istringstream in(text);
  return {std::istream_iterator<std::string>(in), {}};
}

BOOST_FIXTURE_TEST_CASE(sympy_reads_its_own_names_as_symbols, Sandbox) {
  const auto names = words_of(
      output("/usr/bin/python3 -c 'import builtins, keyword, sympy; "
             "print(*dir(sympy), *dir(builtins), *keyword.kwlist)' | tr ' ' '\\n' | grep -v ^_"));
  BOOST_TEST(names.size() > 900U);
  std::string table;
  for (const std::string& name : names) {
    table += name + " " + symbol_text(name, Notation::sympy) + "\n";
  }
  write("table", table);
  write("read.py", R"(from sympy import Symbol
from sympy.parsing.sympy_parser import parse_expr
names, texts = zip(*(line.split() for line in open('table')))
found = parse_expr('[' + ', '.join(texts) + ']')
print(*(name for name, value in zip(names, found, strict=True) if value != Symbol(name)))
)");
  BOOST_TEST(output("/usr/bin/python3 read.py") == "\n");
}

BOOST_FIXTURE_TEST_CASE(singular_reads_its_own_names_as_variables, Sandbox) {
  auto names = words_of(output(
      "echo 'string(reservedNameList()); string(names(Top)); quit;' | Singular -q | tr , ' '"));
  BOOST_TEST(names.size() > 250U);
  for (const char* more :
       {"conditions", "liestep_ring", "basering", "dp", "par_res", "res", "a", "C"}) {
    names.emplace_back(more);
  }
  std::erase_if(names, [](const std::string& name) {
    return message_of([&] { read_scheme("T(" + name + ") V(1)"); }) != "no error";
  });
  for (size_t first = 0; first < names.size(); first += 100) {
    const std::set<std::string> some(names.begin() + first,
                                     names.begin() + std::min(names.size(), first + 100));
    std::string sum = "0";
    for (const std::string& name : some) sum += " + " + name;
    // The one condition is that the variables add up to 1.
    write("input",
          output("liestep conditions 'T(" + sum + ") V(1)' --order 1 --format singular") +
              "poly @rest = conditions[1] + 1;\n"
              "for (int @i = 1; @i <= nvars(basering); @i++) { @rest = @rest - var(@i); }\n"
              "nvars(basering); @rest; quit;\n");
    BOOST_TEST(output("Singular -q input") == fmt::format("{}\n0\n", some.size()));
  }
}

BOOST_FIXTURE_TEST_CASE(msolve_gets_no_long_name, Sandbox) {
  BOOST_TEST(output("liestep conditions 'T(" + std::string(60, 'w') +
                    ") V(res)' --order 1 --format msolve | sed -n 1p") == "res,par2\n");
}

BOOST_AUTO_TEST_CASE(mathematica_gets_no_built_in_name) {
  std::set<std::string> spelled;
  for (const char* name : {"E", "E_", "N", "Log", "Log2", "Log10", "Hypergeometric2F1"}) {
    const std::string text = symbol_text(name, Notation::mathematica);
    BOOST_TEST(text.ends_with('$'), text);
    BOOST_TEST(spelled.insert(text).second, text);
  }
}

// Every word that the compiler sees in a stepper, its headers and their macros is tried as a name.
BOOST_FIXTURE_TEST_CASE(no_name_of_the_c_and_cpp_headers_is_accepted, Sandbox) {
  for (const auto& [language, compiler, declaration] :
       {std::tuple{Language::c, "gcc -x c", "typedef struct { int x; } &;"},
        {Language::cpp, LIESTEP_CXX " -x c++", "template <class> class &;"}}) {
    EmitOptions options;
    options.language = language;
    options.self_test = true;
    const std::string code = emit(read_scheme("leapfrog"), options).source;
    write("stepper", code);
    std::string accepted;
    const auto words =
        words_of(output(fmt::format("grep '^#include' stepper > headers; {} -E -P -dD headers | "
                                    "grep -oE '\\b[A-Za-z][A-Za-z0-9_]*' | sort -u",
                                    compiler)));
    BOOST_TEST(words.size() > 500U);
    for (const std::string& word : words) {
      options.name = word;
      if (message_of([&] { choose_name(Scheme({}), options, "@ "); }) == "no error") {
        accepted += word + "\n";
      }
    }
    BOOST_TEST(!accepted.empty());
    write("accepted", accepted);
    const Outcome outcome = run(
        fmt::format("sed 's/.*/#ifdef &\\n#error &\\n#endif\\n{}/' accepted | cat headers - | {} "
                    "-fsyntax-only -",
                    declaration, compiler));
    BOOST_TEST(outcome.status == 0, outcome.err.substr(0, 3000));
  }
}

BOOST_FIXTURE_TEST_CASE(a_taken_name_is_refused_or_changed, Sandbox) {
  for (const std::string arguments :
       {"leapfrog --name erf --lang c", "leapfrog --name fma", "leapfrog --name M_PI",
        "'T(real) V(1)' --name par --lang c", "leapfrog --name yield --lang python",
        "leapfrog --name SPREAD --lang fortran"}) {
    BOOST_TEST(has(run("liestep emit " + arguments).err, "has this name already"));
  }
  write("erf.scheme", "name: erf\nproduct: T(y0) V(gamma) T(i386) V(errno)\n");
  BOOST_TEST(run("liestep emit erf.scheme --lang c | gcc -Di386 -x c -fsyntax-only -").status == 0);
}

BOOST_AUTO_TEST_SUITE_END()
