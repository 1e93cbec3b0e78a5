// Line plots as SVG, drawn by gnuplot.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "liestep/analysis.hpp"
#include "liestep/kepler.hpp"

namespace liestep::detail {

using Range = std::pair<double, double>;

struct Plot {
  enum class Axes { linear, logarithmic };
  enum class Line { plain, marked };
  struct Curve {
    std::string label;
    /// A point that is not finite breaks the line.
    std::vector<std::pair<double, double>> points;
    Line line = Line::plain;
  };

  std::string x_label;
  std::string y_label;
  Axes axes = Axes::linear;
  std::optional<Range> x_range;
  std::optional<Range> y_range;
  std::vector<Curve> curves;
  /// Drawn as dashed vertical lines.
  std::vector<double> poles;
};

/// Throws input_error, with the cause, if gnuplot is missing or fails.
std::string to_svg(const Plot& plot);

/// A formula in one symbol, with its poles. The unit of the special points counts as 1.
Plot family_plot(const std::string& label, const ex& formula, const SpecialPoints& points,
                 const Range& range);
/// Where a family is worth a look: its forward range, or else around its special points.
Range interesting_range(const Scheme& scheme, const SpecialPoints& points);
/// The exact frequency error against omega h, for a scheme without symbols.
Plot frequency_plot(const std::vector<Scheme>& schemes);
/// The largest energy error in a Kepler period against the work for it.
Plot work_precision_plot(const std::vector<Scheme>& schemes, const Orbit& orbit);

}  // namespace liestep::detail
