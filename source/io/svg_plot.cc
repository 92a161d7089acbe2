#include "svg_plot.h"
#include "formatting.h"

#include <cmath>
#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    // The frame within a picture of 360 by 250, as in the report's other plots.
    constexpr double left = 66;
    constexpr double right = 348;
    constexpr double top = 8;
    constexpr double bottom = 208;

    constexpr std::array<const char *, 5> colours = {
        {"#1f5fbf", "#c2410c", "#17703c", "#7e3fb2", "#5b6675"}};

    /// From one round number to another, around zero and all finite values.
    struct Axis
    {
      Axis(const std::vector<Curve> &curves, std::vector<double> Curve::*values)
      {
        for (const Curve &curve : curves)
          for (const double value : curve.*values)
            if (std::isfinite(value))
            {
              low = std::min(low, value);
              high = std::max(high, value);
            }
        constexpr double most_steps = 6;
        const double least_step = (high > low ? high - low : 1) / most_steps;
        const double decade = std::pow(10, std::floor(std::log10(least_step)));
        for (const double multiple : {10, 5, 2, 1})
          if (multiple * decade >= least_step)
            step = multiple * decade;
        low = std::floor(low / step);
        high = std::max(low + 1, std::ceil(high / step));
      }

      /// Where a value lies between two pixels.
      double place(const double value, const double from, const double to) const
      {
        return from + (to - from) * (value / step - low) / (high - low);
      }

      /// In steps.
      double low = 0;
      double high = 0;
      double step = 1;
    };

    void draw_axes(std::ostream &svg, const Axis &x, const Axis &y)
    {
      for (auto tick = std::lround(x.low); tick <= std::lround(x.high); ++tick)
      {
        const double value = x.step * double(tick);
        const double at = x.place(value, left, right);
        svg << "<path class='grid' d='M" << at << ' ' << top << 'V' << bottom << "'/><text x='"
            << at << "' y='223' text-anchor='middle'>" << rounded_text(value, 6) << "</text>";
      }
      for (auto tick = std::lround(y.low); tick <= std::lround(y.high); ++tick)
      {
        const double value = y.step * double(tick);
        const double at = y.place(value, bottom, top);
        svg << "<path class='grid' d='M" << left << ' ' << at << 'H' << right
            << "'/><text x='61' y='" << at + 4 << "' text-anchor='end'>" << rounded_text(value, 6)
            << "</text>";
      }
      svg << "<path class='frame' d='M" << left << ' ' << top << 'H' << right << 'V' << bottom
          << 'H' << left << "z'/>";
    }
  } // namespace

  std::string svg_plot(const std::string &caption, const std::string &x_label,
                       const std::string &y_label, const std::vector<Curve> &curves)
  {
    const Axis x(curves, &Curve::x);
    const Axis y(curves, &Curve::y);
    std::ostringstream svg;
    svg.precision(4);
    svg << "<figure><figcaption>" << escape_markup(caption)
        << "</figcaption><svg viewBox='0 0 360 250' role='img' style='cursor:auto'>";
    draw_axes(svg, x, y);
    svg << "<text x='207' y='242' text-anchor='middle'>" << escape_markup(x_label)
        << "</text><text transform='translate(11 108) rotate(-90)' text-anchor='middle'>"
        << escape_markup(y_label) << "</text>";

    std::string legend;
    for (std::size_t index = 0; index < curves.size(); ++index)
    {
      const Curve &curve = curves[index];
      const std::string colour = colours[index % colours.size()];
      svg << "<path class='curve' style='stroke:" << colour << "' d='";
      for (std::size_t i = 0; i < curve.x.size(); ++i)
        if (std::isfinite(curve.y[i]))
          svg << (i > 0 && std::isfinite(curve.y[i - 1]) ? 'L' : 'M')
              << x.place(curve.x[i], left, right) << ' ' << y.place(curve.y[i], bottom, top)
              << "h0";
      svg << "'/>";
      if (!curve.label.empty())
        legend += " &emsp;<span style='color:" + colour + "'>&#9473;&nbsp;" +
                  escape_markup(curve.label) + "</span>";
    }
    svg << "</svg><div class='readout'>" << legend << "</div></figure>\n";
    return svg.str();
  }
} // namespace mdgice::internal
