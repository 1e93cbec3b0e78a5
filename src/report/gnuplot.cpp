// No text of the user's reaches gnuplot: it draws stand-ins, which are replaced in its SVG.
#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <memory>

#include "report/page.hpp"
#include "report/plot.hpp"

namespace liestep {
namespace {

std::string run_gnuplot(const std::string& script) {
  using File = std::unique_ptr<FILE, int (*)(FILE*)>;
  const File input(std::tmpfile(), std::fclose);
  const File output(std::tmpfile(), std::fclose);
  if (!input || !output || std::fputs(script.c_str(), input.get()) < 0) {
    throw input_error("cannot write a temporary file for gnuplot");
  }
  std::rewind(input.get());
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  std::string program = "gnuplot";
  std::string no_settings = "--default-settings";
  const std::array<char*, 3> arguments{program.data(), no_settings.data(), nullptr};
  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw input_error(
        "plots need gnuplot, which is not installed; Debian's package is gnuplot-nox");
  }
  int status = 0;
  waitpid(child, &status, 0);
  std::rewind(output.get());
  std::string svg;
  for (int c = std::fgetc(output.get()); c != EOF; c = std::fgetc(output.get())) {
    svg += static_cast<char>(c);
  }
  if (status != 0 || svg.find("</svg>") == std::string::npos) {
    throw input_error("gnuplot found nothing to draw in this range");
  }
  return svg;
}

}  // namespace

std::string to_svg(const Plot& plot) {
  static int count = 0;  // several plots in one page need different ids
  std::vector<std::pair<std::string, std::string>> texts;
  const auto stand_in = [&](const std::string& text) {
    texts.emplace_back(fmt::format("{:x<{}}", fmt::format("Q{}Q", texts.size()),
                                   std::min<size_t>(text.size(), 70)),
                       text);
    return texts.back().first;
  };
  std::string script = fmt::format(
      "set terminal svg size 720,450 dynamic noenhanced font 'sans-serif,14' background 'white' "
      "name 'plot{}'\n"
      "set grid linecolor '#dddddd' dashtype solid\nset key above Left reverse\nset format y "
      "'%g'\nset format x '%g'\n",
      ++count);
  // Okabe and Ito's colours, which most colour-blind readers can tell apart.
  const std::array colours{"0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "000000"};
  for (size_t i = 0; i < colours.size(); ++i) {
    script += fmt::format("set linetype {} linecolor '#{}' linewidth 2 pointtype 7 pointsize 0.5\n",
                          i + 1, colours[i]);
  }
  script += fmt::format("set xlabel '{}'\n", stand_in(plot.x_label));
  script += fmt::format("set ylabel '{}'\n", stand_in(plot.y_label));
  if (plot.logarithmic) script += "set logscale xy\n";
  if (plot.x_range) {
    script += fmt::format("set xrange [{:e}:{:e}]\n", plot.x_range->first, plot.x_range->second);
  }
  if (plot.y_range) {
    script += fmt::format("set yrange [{:e}:{:e}]\n", plot.y_range->first, plot.y_range->second);
  }
  for (const double pole : plot.poles) {
    script += fmt::format(
        "set arrow from {0:e}, graph 0 to {0:e}, graph 1 nohead dashtype 2 linecolor '#777777'\n",
        pole);
  }
  std::vector<std::string> commands;
  std::string data;
  for (const Plot::Curve& curve : plot.curves) {
    commands.push_back(
        fmt::format("'-' with {} {}", curve.marked ? "linespoints" : "lines",
                    curve.label.empty() ? "notitle" : "title '" + stand_in(curve.label) + "'"));
    for (const auto& [x, y] : curve.points) {
      data += std::isfinite(x) && std::isfinite(y) ? fmt::format("{:.9e} {:.9e}\n", x, y) : "\n";
    }
    data += "e\n";
  }
  const std::string drawn =
      run_gnuplot(fmt::format("{}plot {}\n{}", script, fmt::join(commands, ", "), data));

  // In one pass, since a text may look like another's stand-in.
  std::string svg;
  for (size_t at = 0; at < drawn.size();) {
    const auto starts_here = [&](const auto& entry) {
      return drawn.compare(at, entry.first.size(), entry.first) == 0;
    };
    const auto found = drawn[at] == 'Q' ? std::ranges::find_if(texts, starts_here) : texts.end();
    svg += found == texts.end() ? drawn.substr(at, 1) : escape_xml(found->second);
    at += found == texts.end() ? 1 : found->first.size();
  }
  return svg;
}

}  // namespace liestep
