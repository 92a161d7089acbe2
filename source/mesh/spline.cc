#include <mdgice/mesh/polyline.h>
#include <mdgice/mesh/spline.h>

#include <Eigen/SparseCholesky>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <set>

namespace mdgice::internal
{
  namespace
  {
    constexpr int highest_degree = 5;
    using Weights = std::array<double, highest_degree + 1>;

    /// A B-spline. A closed one repeats its first `degree` control points.
    struct Curve
    {
      int degree = 1;
      bool closed = false;
      std::vector<double> knots;
      Polyline controls;

      /// The index of the last knot not above t.
      int span(const double t) const
      {
        const auto last = knots.end() - degree - 1;
        return static_cast<int>(std::upper_bound(knots.begin() + degree + 1, last, t) -
                                knots.begin() - 1);
      }

      /// The Cox-de Boor recursion for the functions span - order, ..., span of degree `order`.
      Weights basis(const int span, const double t, const int order) const
      {
        Weights values = {{1}};
        for (int level = 1; level <= order; ++level)
          for (int i = level - 1; i >= 0; --i)
          {
            const double from = knots[span - level + i + 1];
            const double fraction = (t - from) / (knots[span + i + 1] - from);
            values[i + 1] += fraction * values[i];
            values[i] *= 1 - fraction;
          }
        return values;
      }

      /// The point at t, and its derivative.
      std::pair<Point<2>, Point<2>> at(const double t) const
      {
        const int last = span(t);
        const Weights values = basis(last, t, degree);
        const Weights slopes = basis(last, t, degree - 1);
        Point<2> point = controls[last];
        Point<2> derivative = Point<2>::Zero();
        for (int i = 0, c = last - degree; i < degree; ++i, ++c)
        {
          point += values[i] * (controls[c] - controls[last]);
          derivative += slopes[i] * degree / (knots[c + degree + 1] - knots[c + 1]) *
                        (controls[c + 1] - controls[c]);
        }
        return {point, derivative};
      }
    };

    class Spline : public Shape<2>
    {
    public:
      explicit Spline(Curve given)
          : curve(std::move(given))
      {
        constexpr int samples_per_span = 8;
        const std::vector<double> &knots = curve.knots;
        for (std::size_t span = curve.degree; span < curve.controls.size(); ++span)
          for (int i = 0; i < samples_per_span; ++i)
            add_sample(knots[span] + (knots[span + 1] - knots[span]) * i / samples_per_span);
        add_sample(knots[curve.controls.size()]);
      }

      Foot project(const Point<2> &point) const override
      {
        int sample = nearest_sample(point);
        const int last = static_cast<int>(samples.size()) - 1;
        const bool lies_ahead = distance_ahead(point, parameters[sample]) > 0;
        if (curve.closed && sample == (lies_ahead ? last : 0))
          sample = last - sample;
        const int other = std::clamp(sample + (lies_ahead ? 1 : -1), 0, last);

        // Beyond its ends the curve goes on along its tangents.
        const auto [foot, derivative] =
            curve.at(root(point, parameters[sample], parameters[other]));
        const Point<2> tangent = derivative.normalized();
        return {foot + tangent.dot(point - foot) * tangent, perpendicular(tangent)};
      }

      std::string type() const override { return "spline"; }

      std::vector<double> coefficients() const override
      {
        std::vector<double> numbers = {double(curve.degree), double(curve.closed)};
        numbers.insert(numbers.end(), curve.knots.begin(), curve.knots.end());
        for (const Point<2> &control : curve.controls)
          numbers.insert(numbers.end(), control.begin(), control.end());
        return numbers;
      }

      Curve curve;

    private:
      void add_sample(const double t)
      {
        const Point<2> point = curve.at(t).first;
        lengths.push_back(samples.empty() ? 0 : lengths.back() + (point - samples.back()).norm());
        parameters.push_back(t);
        samples.push_back(point);
      }

      /// A coarse search, then one that skips whatever the triangle inequality rules out.
      int nearest_sample(const Point<2> &point) const
      {
        const int n = static_cast<int>(samples.size());
        int nearest = 0;
        double least = (samples[0] - point).norm();
        const auto beyond_nearest = [&](const int sample)
        {
          const double distance = (samples[sample] - point).norm();
          nearest = distance < least ? sample : nearest;
          least = std::min(least, distance);
          return distance - least;
        };
        for (int sample = 0; sample < n; sample += static_cast<int>(std::sqrt(n)))
          beyond_nearest(sample);
        for (auto at = lengths.begin(); at != lengths.end();)
          at = std::lower_bound(at + 1, lengths.end(),
                                *at + beyond_nearest(int(at - lengths.begin())));
        return nearest;
      }

      /// How far the point lies ahead of the curve's point at t.
      double distance_ahead(const Point<2> &point, const double t) const
      {
        const auto [position, derivative] = curve.at(t);
        return derivative.normalized().dot(point - position);
      }

      /// The zero of distance_ahead() between a and b, or a if there is none.
      double root(const Point<2> &point, const double a, const double b) const
      {
        const double round_off = 1e-15 * lengths.back();
        const auto distance = [&](const double t)
        {
          const double value = distance_ahead(point, t);
          return std::abs(value) > round_off ? value : 0;
        };
        const auto [low, high] = std::minmax(a, b);
        const double at_low = distance(low);
        const double at_high = distance(high);
        if (!(at_low * at_high <= 0) || at_low == at_high)
          return a;
        std::uintmax_t most_steps = 50;
        return boost::math::tools::toms748_solve(distance, low, high, at_low, at_high,
                                                 boost::math::tools::eps_tolerance<double>(),
                                                 most_steps)
            .first;
      }

      std::vector<double> parameters;
      std::vector<double> lengths;
      Polyline samples;
    };

    /// A least-squares fit whose knots are some of the points' parameters.
    class Fit
    {
    public:
      Fit(const SplineData &data, const int wanted_degree)
          : data(data)
          , last(static_cast<int>(data.points.size()) - 1)
      {
        const std::array<int, 2> clamps = {{data.tangents[0] ? 1 : 0, data.tangents[1] ? 1 : 0}};
        curve.closed = data.closed;
        curve.degree = std::min(wanted_degree, last + clamps[0] + clamps[1]);
        // With no knots this near the ends, the points always determine the curve.
        const int margin = data.closed ? 1 : curve.degree / 2 + 1;
        first_knot = margin - clamps[0];
        last_knot = last - margin + clamps[1];

        // A periodic spline needs more spans than its degree.
        constexpr int spans_of_loop = 8;
        const int n_spans = data.closed ? std::min(last, spans_of_loop) : 1;
        for (int span = 0; span <= n_spans; ++span)
          breaks.insert(span * last / n_spans);
        measure_arc_length();
      }

      Curve run()
      {
        do
        {
          lay_knots();
          solve();
        } while (refine());
        return curve;
      }

    private:
      /// Takes each step as an arc of the lesser curvature at its ends.
      void measure_arc_length()
      {
        const auto bend = [&](const int i)
        { return last < 2 ? 0 : std::abs(curvature(data.points, std::clamp(i, 1, last - 1))); };
        parameters = {0};
        for (int i = 0; i < last; ++i)
        {
          const double chord = step_length(data.points, i);
          const double angle = std::min(1., chord * std::min(bend(i), bend(i + 1)));
          parameters.push_back(parameters.back() + chord * (1 + angle * angle / 24));
        }
      }

      void lay_knots()
      {
        const Indices sites(breaks.begin(), breaks.end());
        const int n = static_cast<int>(sites.size()) - 1;
        curve.knots.clear();
        for (int i = -curve.degree; i <= n + curve.degree; ++i)
        {
          const int lap = !data.closed ? 0 : i < 0 ? -1 : i > n ? 1 : 0;
          curve.knots.push_back(parameters[sites[std::clamp(i - lap * n, 0, n)]] +
                                lap * parameters.back());
        }
        curve.controls.assign(n + curve.degree, data.points[0]);
      }

      /// Sets the control points that the ends fix. Returns each one's unknown, or -1 for those.
      Indices fix_ends()
      {
        Polyline &controls = curve.controls;
        const int n = static_cast<int>(controls.size());
        Indices unknowns(n, -1);
        for (int c = 0; c < n; ++c)
          if (data.closed)
            unknowns[c] = c % (n - curve.degree);
          else if (const int lowest = data.tangents[0] ? 2 : 1;
                   c >= lowest && c < n - (data.tangents[1] ? 2 : 1))
            unknowns[c] = c - lowest;
        controls.back() = data.points.back();
        if (const auto &tangent = data.tangents[0])
          controls[1] = controls[0] + curve.knots[curve.degree + 1] / curve.degree * *tangent;
        if (const auto &tangent = data.tangents[1])
          controls[n - 2] =
              controls[n - 1] - (parameters.back() - curve.knots[n - 1]) / curve.degree * *tangent;
        return unknowns;
      }

      void solve()
      {
        const Indices unknowns = fix_ends();
        const int n_unknowns = *std::max_element(unknowns.begin(), unknowns.end()) + 1;
        if (n_unknowns == 0)
          return;
        std::vector<Eigen::Triplet<double>> entries;
        Matrix misfit(last, 2);
        for (int i = 0; i < last; ++i)
        {
          const int span = curve.span(parameters[i]);
          const Weights values = curve.basis(span, parameters[i], curve.degree);
          for (int j = 0; j <= curve.degree; ++j)
            if (const int unknown = unknowns[span - curve.degree + j]; unknown >= 0)
              entries.emplace_back(i, unknown, values[j]);
          misfit.row(i) = data.points[i] - curve.at(parameters[i]).first;
        }
        using Sparse = Eigen::SparseMatrix<double>;
        Sparse design(last, n_unknowns);
        design.setFromTriplets(entries.begin(), entries.end());
        const Matrix load = design.transpose() * misfit;
        const Matrix shift = Eigen::SimplicialLDLT<Sparse>(design.transpose() * design).solve(load);
        for (std::size_t c = 0; c < unknowns.size(); ++c)
          if (unknowns[c] >= 0)
            curve.controls[c] += shift.row(unknowns[c]);
      }

      /// Halves the spans that miss their points by more than rounding explains: that is at most
      /// the tolerance, and 0.29 of it in the root mean square. Returns whether there were any.
      bool refine()
      {
        Vector misses(last + 1);
        for (int i = 0; i <= last; ++i)
        {
          const auto [point, derivative] = curve.at(parameters[i]);
          misses[i] = cross(derivative.normalized(), data.points[i] - point) / data.tolerance;
        }
        // Rounding errors have a variance of 1/12. A third more is allowed for chance.
        constexpr double largest_variance = 0.11;
        const auto is_biased = [](const Vector &part)
        { return part.squaredNorm() > largest_variance * double(part.size()); };
        const bool all_are_biased = is_biased(misses);

        const Indices sites(breaks.begin(), breaks.end());
        const int n = static_cast<int>(sites.size()) - 1;
        for (int span = 0; span < n; ++span)
        {
          const Vector part = misses.segment(sites[span], sites[span + 1] - sites[span] + 1);
          if (part.cwiseAbs().maxCoeff() <= 1 && !(all_are_biased && is_biased(part)))
            continue;
          // If a span has no point inside to become a knot, refine its nearest neighbours.
          bool halved = false;
          for (int reach = 0; reach <= curve.degree && !halved; ++reach)
            for (const int near : {span - reach, span + reach})
              if (const int other = data.closed ? (near + n) % n : near; other >= 0 && other < n)
                halved |= halve(sites[other], sites[other + 1]);
        }
        return breaks.size() > sites.size();
      }

      /// Rounds in such a way that symmetric points get symmetric knots.
      bool halve(const int from, const int to)
      {
        bool halved = false;
        for (const int side : {-1, 1})
        {
          const int middle = (from + to + (side < 0 ? 1 : 0)) / 2;
          const int site = std::min(std::max(middle, first_knot), last_knot);
          if (side * (from + to - last) >= 0 && site >= first_knot && from < site && site < to)
          {
            breaks.insert(site);
            halved = true;
          }
        }
        return halved;
      }

      const SplineData &data;
      int last;
      int first_knot;
      int last_knot;
      std::vector<double> parameters;
      std::set<int> breaks;
      Curve curve;
    };

    /// Whether the curve bulges between two points by over twice what the turns there suggest.
    bool overshoots(const Shape<2> &shape, const SplineData &data)
    {
      const Polyline &points = data.points;
      const int last = static_cast<int>(points.size()) - 1;
      for (int i = 0; i < last && last > 1; ++i)
      {
        const double angle = std::max(std::abs(turning(points, std::max(i, 1))),
                                      std::abs(turning(points, std::min(i + 1, last - 1))));
        const Point<2> middle = (points[i] + points[i + 1]) / 2;
        const double bulge = (shape.project(middle).point - middle).norm();
        if (!(bulge <= angle * step_length(points, i) / 4 + 2 * data.tolerance))
          return true;
      }
      return false;
    }
  } // namespace

  ShapePointer<2> fit_spline(const SplineData &data)
  {
    // A quintic has the better curvature; a cubic oscillates less where the points are too few.
    ShapePointer<2> quintic = std::make_shared<Spline>(Fit(data, highest_degree).run());
    return overshoots(*quintic, data) ? std::make_shared<Spline>(Fit(data, 3).run()) : quintic;
  }

  ShapePointer<2> restore_spline(const std::vector<double> &coefficients)
  {
    const auto is_finite = [](const double number) { return std::isfinite(number); };
    if (coefficients.size() < 2 || coefficients[0] < 1 || coefficients[0] > highest_degree ||
        !std::all_of(coefficients.begin(), coefficients.end(), is_finite))
      return nullptr;
    Curve curve;
    curve.degree = static_cast<int>(coefficients[0]);
    curve.closed = coefficients[1] != 0;
    const int rest = static_cast<int>(coefficients.size()) - 3 - curve.degree;
    const int n_controls = rest / 3;
    if (rest % 3 != 0 || n_controls <= curve.degree)
      return nullptr;
    curve.knots.assign(coefficients.begin() + 2, coefficients.end() - 2 * n_controls);
    for (int c = 0; c < n_controls; ++c)
      curve.controls.emplace_back(&coefficients[2 + curve.knots.size() + 2 * c]);
    const auto end = curve.knots.end() - curve.degree;
    if (!std::is_sorted(curve.knots.begin(), curve.knots.end()) ||
        std::adjacent_find(curve.knots.begin() + curve.degree, end) != end)
      return nullptr;
    return std::make_shared<Spline>(curve);
  }

  ShapePointer<2> rescale_spline(const Shape<2> &spline, const Point<2> &origin,
                                 const Point<2> &units)
  {
    Curve curve = dynamic_cast<const Spline &>(spline).curve;
    for (double &knot : curve.knots)
      knot /= units[0];
    for (Point<2> &control : curve.controls)
      control = (control - origin).cwiseQuotient(units);
    return std::make_shared<Spline>(curve);
  }
} // namespace mdgice::internal
