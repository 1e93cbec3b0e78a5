// No text of the user's reaches gnuplot: it draws stand-ins, which are replaced in its SVG.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "report/page.hpp"
#include "report/plot.hpp"
#include "report/subprocess.hpp"

namespace liestep::detail {
namespace {

// The ranges of x and y that the points in view cover; none if there are no such points.
std::optional<std::pair<Range, Range>> extent_of(const Plot& plot) {
  const auto in_view = [&](double value, const std::optional<Range>& range) {
    return std::isfinite(value) && (plot.axes == Plot::Axes::linear || value > 0) &&
           (!range || (range->first <= value && value <= range->second));
  };
  std::optional<std::pair<Range, Range>> extent;
  for (const Plot::Curve& curve : plot.curves) {
    for (const auto& [x, y] : curve.points) {
      if (!in_view(x, plot.x_range) || !in_view(y, plot.y_range)) continue;
      const auto [xs, ys] = extent.value_or(std::pair(Range(x, x), Range(y, y)));
      extent = {Range(std::min(xs.first, x), std::max(xs.second, x)),
                Range(std::min(ys.first, y), std::max(ys.second, y))};
    }
  }
  return extent;
}

// Sets an axis's range, and digits enough for its labels to differ.
std::string axis_settings(char axis, const std::optional<Range>& range, const Range& extent,
                          bool logarithmic) {
  const auto [low, high] = range.value_or(extent);
  if (range && (!std::isfinite(high - low) || (logarithmic && low <= 0))) {
    throw input_error(
        fmt::format("the {} range {}:{} must be {}", axis, low, high,
                    logarithmic ? "positive and finite on a logarithmic axis" : "finite"));
  }
  const double needed =
      high > low ? std::log10(std::max(std::abs(low), std::abs(high)) / (high - low)) + 3 : 0;
  return fmt::format("set format {} '%.{}g'\n", axis,
                     static_cast<int>(std::clamp(needed, 6.0, 16.0))) +
         (range ? fmt::format("set {}range [{:.16e}:{:.16e}]\n", axis, low, high) : "");
}

std::string run_gnuplot(const std::string& script, bool has_points) {
  Finished run;
  try {
    run = run_program({"gnuplot", "--default-settings"}, script);
  } catch (const std::system_error& problem) {
    throw input_error(
        problem.code() == std::errc::no_such_file_or_directory
            ? "plots need gnuplot, which is not installed; Debian's package is gnuplot-nox"
            : fmt::format("cannot run gnuplot: {}", problem.what()));
  }
  if (run.failure.empty() && run.out.find("<svg") != std::string::npos &&
      run.out.find("</svg>") != std::string::npos) {
    return run.out;
  }
  if (!has_points) throw input_error("gnuplot found nothing to draw in this range");
  // Its last line has the cause; those before it quote the script.
  std::string cause = run.err.substr(0, run.err.find_last_not_of(" \t\r\n") + 1);
  cause.erase(0, cause.find_first_not_of(" \t", cause.rfind('\n') + 1));
  throw input_error(fmt::format("gnuplot {}{}{}",
                                run.failure.empty() ? "wrote no whole picture" : run.failure,
                                cause.empty() ? "" : ": ", cause.substr(0, 300)));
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
      "set grid linecolor '#dddddd' dashtype solid\nset key above Left reverse\n",
      ++count);
  // Okabe and Ito's colours, which most colour-blind readers can tell apart.
  const std::array colours{"0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "000000"};
  for (size_t i = 0; i < colours.size(); ++i) {
    script += fmt::format("set linetype {} linecolor '#{}' linewidth 2 pointtype 7 pointsize 0.5\n",
                          i + 1, colours[i]);
  }
  script += fmt::format("set xlabel '{}'\n", stand_in(plot.x_label));
  script += fmt::format("set ylabel '{}'\n", stand_in(plot.y_label));
  const bool logarithmic = plot.axes == Plot::Axes::logarithmic;
  if (logarithmic) script += "set logscale xy\n";
  const auto extent = extent_of(plot);
  const auto [xs, ys] = extent.value_or(std::pair<Range, Range>());
  script += axis_settings('x', plot.x_range, xs, logarithmic);
  script += axis_settings('y', plot.y_range, ys, logarithmic);
  for (const double pole : plot.poles) {
    script += fmt::format(
        "set arrow from {0:.16e}, graph 0 to {0:.16e}, graph 1 nohead dashtype 2 linecolor "
        "'#777777'\n",
        pole);
  }
  std::vector<std::string> commands;
  std::string data;
  for (const Plot::Curve& curve : plot.curves) {
    commands.push_back(
        fmt::format("'-' with {} {}", curve.line == Plot::Line::marked ? "linespoints" : "lines",
                    curve.label.empty() ? "notitle" : "title '" + stand_in(curve.label) + "'"));
    for (const auto& [x, y] : curve.points) {
      data += std::isfinite(x) && std::isfinite(y) ? fmt::format("{:.16e} {:.16e}\n", x, y) : "\n";
    }
    data += "e\n";
  }
  const std::string drawn = run_gnuplot(
      fmt::format("{}plot {}\n{}", script, fmt::join(commands, ", "), data), extent.has_value());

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

}  // namespace liestep::detail
