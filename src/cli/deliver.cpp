// A command's result, in the format and to the place that its options ask for.
#include <fmt/format.h>

#include <cstring>
#include <iostream>

#include "cli/output.hpp"

namespace liestep::cli {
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

void tell_remarks(const Arguments& arguments, const commands::Report& report) {
  clear_progress();
  for (const std::string& line : report.remarks(arguments.format())) {
    std::cerr << "liestep: " << line << '\n';
  }
}

void deliver_text(const Arguments& arguments, const std::string& text) {
  write_result(arguments, [&](std::ostream& out) { out << text; });
}

int deliver(const Arguments& arguments, const commands::Report& report) {
  const commands::Format format = arguments.format();
  if (format == commands::Format::table) {  // it may be too long to hold
    tell_remarks(arguments, report);
    write_result(arguments, [&](std::ostream& out) { report.write(out, format); });
  } else {
    const std::string text = report.render(format);
    tell_remarks(arguments, report);
    deliver_text(arguments, text);
  }
  return report.passed() ? 0 : 1;
}

void deliver_files(const Arguments& arguments, const commands::Report& report) {
  if (!arguments.has("--out")) return;
  for (const TextFile& file : report.files()) write_into(arguments.text("--out"), file);
}

void deliver_plot(const Arguments& arguments, const commands::Report& report) {
  if (!arguments.has("--plot")) return;
  commands::PlotOptions options;
  options.curve = static_cast<KeplerCurve>(arguments.choice("--curve", {"precession", "energy"}));
  if (arguments.has("--range")) options.range = arguments.value("--range").range();
  if (arguments.has("--y-range")) options.y_range = arguments.value("--y-range").range();
  write_file(arguments.text("--plot"), report.plot(options));
}

}  // namespace liestep::cli
