// A command's result, in the format and to the place that its options ask for.
#include <fmt/format.h>

#include <cstring>
#include <iostream>

#include "cli/output.hpp"

namespace liestep {

void deliver(const Arguments& arguments, const std::function<void(std::ostream&)>& write) {
  clear_progress();
  if (arguments.text("--output", "-") != "-") return write_file(arguments.text("--output"), write);
  write(std::cout);
  if (!std::cout.flush()) {
    throw input_error(fmt::format("cannot write the output: {}", std::strerror(errno)));
  }
}

void deliver(const Arguments& arguments, const std::string& text) {
  deliver(arguments, [&](std::ostream& out) { out << text; });
}

void deliver(const Arguments& arguments, const std::function<void(Page&)>& print,
             const std::function<Json()>& json) {
  if (arguments.format() == "json") {
    return deliver(arguments, json().dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
  }
  Page page(arguments.format() == "latex" ? Page::Kind::latex : Page::Kind::text);
  print(page);
  deliver(arguments, page.str());
}

void deliver_plot(const Arguments& arguments, Plot plot) {
  if (const auto range = arguments.range("--range")) plot.x_range = range;
  if (const auto range = arguments.range("--y-range")) plot.y_range = range;
  write_file(arguments.text("--plot"), to_svg(plot));
}

}  // namespace liestep
