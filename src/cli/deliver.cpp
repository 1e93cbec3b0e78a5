// A command's result, in the format and to the place that its options ask for.
#include <fmt/format.h>

#include <cstring>
#include <iostream>

#include "cli/output.hpp"
#include "report/reading.hpp"

namespace liestep {
namespace {

void write_result(const Arguments& arguments, const std::function<void(std::ostream&)>& write) {
  clear_progress();
  if (arguments.text("--output", "-") != "-") return write_file(arguments.text("--output"), write);
  write(std::cout);
  if (!std::cout.flush()) {
    throw input_error(fmt::format("cannot write the output: {}", std::strerror(errno)));
  }
}

}  // namespace

// Code and tables have no room for how the scheme was read, so that goes to the terminal.
void deliver(const Arguments& arguments, const std::function<void(std::ostream&)>& write) {
  clear_progress();
  for (const Scheme& scheme : *arguments.schemes_read) {
    if (scheme.pasted) std::cerr << "liestep: read as " << to_string(scheme) << '\n';
    for (const std::string& note : scheme.notes) std::cerr << "liestep: " << note << '\n';
  }
  write_result(arguments, write);
}

void deliver(const Arguments& arguments, const std::string& text) {
  deliver(arguments, [&](std::ostream& out) { out << text; });
}

void deliver(const Arguments& arguments, const std::function<void(Page&)>& print,
             const std::function<Json()>& json) {
  std::string text;
  if (arguments.format() == "json") {
    Json result = json();
    add_reading(result, *arguments.schemes_read);
    text = result.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
  } else {
    Page page(arguments.format() == "latex" ? Page::Kind::latex : Page::Kind::text);
    for (const Scheme& scheme : *arguments.schemes_read) print_reading(page, scheme);
    print(page);
    text = page.str();
  }
  write_result(arguments, [&](std::ostream& out) { out << text; });
}

void deliver_plot(const Arguments& arguments, Plot plot) {
  if (const auto range = arguments.range("--range")) plot.x_range = range;
  if (const auto range = arguments.range("--y-range")) plot.y_range = range;
  write_file(arguments.text("--plot"), to_svg(plot));
}

}  // namespace liestep
