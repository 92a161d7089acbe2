#include <mdgice/geometry/segments.h>

#include <mdgice/base/median.h>
#include <mdgice/geometry/point_sets.h>

#include <Eigen/Eigenvalues>

#include <map>

namespace mdgice::internal
{
  namespace
  {
    /// The variance of a rounding error, over the square of its step.
    constexpr double uniform_variance = 1. / 12;

    /// The parameters that a segment adds, and the fewest steps that put its kind beyond chance.
    /// Designs are made of lines and arcs, so a conic counts as more than one of each, and the
    /// start of a free curve as more than two arcs and a line.
    struct Price
    {
      int parameters;
      int least_steps;
    };

    Price price_of(const CurveKind kind, const bool follows_free, const bool is_symmetric)
    {
      const std::array<Price, 5> prices = {
          {{2, 1}, {2, 2}, {3, 3}, {6, 5}, follows_free ? Price{4, 7} : Price{9, 9}}};
      const auto [parameters, least_steps] = prices[static_cast<int>(kind)];
      return {parameters - int(is_symmetric), least_steps - int(is_symmetric)};
    }

    /// Taubin's fit of A x^2 + B y^2 + C x + D y + E = 0: least squares over the mean gradient.
    void fit_implicit(const Matrix &points, Segment &segment)
    {
      Point<2> centre = points.colwise().mean();
      centre[1] *= segment.is_symmetric ? 0 : 1;
      const double size = (points.rowwise() - centre.transpose()).cwiseAbs().maxCoeff();
      const Matrix own = (points.rowwise() - centre.transpose()) / size;

      // The columns are the combinations of A, B, C and D that the kind leaves free.
      Matrix basis = Matrix::Identity(4, segment.is_symmetric ? 3 : 4);
      if (segment.kind == CurveKind::arc)
        basis(0, 1) = 1;
      const int n_dropped = static_cast<int>(CurveKind::conic) - static_cast<int>(segment.kind);
      basis = basis.rightCols(basis.cols() - n_dropped).eval();

      Matrix terms(own.rows(), 4);
      terms << own.cwiseAbs2(), own;
      Matrix slopes = Matrix::Identity(4, 4);
      for (const int d : {0, 1})
      {
        // The small part keeps the matrix regular on a line.
        slopes(d, d) = 4 * terms.col(d).mean() + 1e-9;
        slopes(d, d + 2) = slopes(d + 2, d) = 2 * own.col(d).mean();
      }
      terms = (terms.rowwise() - terms.colwise().mean()).eval();
      const Matrix gram = terms.transpose().lazyProduct(terms);
      const auto reduced = [&](const Matrix &full) -> Matrix
      { return basis.transpose().lazyProduct(full.lazyProduct(basis).eval()); };
      const Vector fit = basis.lazyProduct(
          Eigen::GeneralizedSelfAdjointEigenSolver<Matrix>(reduced(gram), reduced(slopes))
              .eigenvectors()
              .col(0)
              .eval());

      const Matrix gradients =
          (2 * own * fit.head<2>().asDiagonal()).rowwise() + fit.tail<2>().transpose();
      segment.misses = size * terms.lazyProduct(fit).cwiseQuotient(gradients.rowwise().norm());
      segment.eccentricity_squared = segment.kind == CurveKind::conic ? 1 - fit[0] / fit[1] : 0;

      // The points run round the gradient in the sense that most of their steps have.
      double sense = 0;
      for (Eigen::Index row = 1; row < own.rows(); ++row)
        sense += cross(gradients.row(row), own.row(row) - own.row(row - 1));
      for (const int end : {0, 1})
      {
        const Eigen::Index row = end * (own.rows() - 1);
        const Point<2> normal = gradients.row(row).normalized();
        segment.ends[end] = points.row(row).transpose() - segment.misses[row] * normal;
        segment.tangents[end] = std::copysign(1., sense) * perpendicular(normal);
      }
    }

    /// A quintic over the chord; or an even one over y, which has one more term.
    void fit_polynomial(const Matrix &points, Segment &segment)
    {
      const Point<2> chord = points.bottomRows(1).transpose() - points.topRows(1).transpose();
      const Point<2> along = segment.is_symmetric ? Point<2>::UnitY() : chord.normalized();
      Vector abscissae = points.lazyProduct(along);
      abscissae.array() -=
          segment.is_symmetric ? 0 : (abscissae.minCoeff() + abscissae.maxCoeff()) / 2;
      abscissae /= abscissae.cwiseAbs().maxCoeff();
      if (segment.is_symmetric)
        abscissae = 2 * abscissae.array().square() - 1;

      Matrix terms = Matrix::Ones(points.rows(), segment.is_symmetric ? 4 : 6);
      for (int power = 1; power < terms.cols(); ++power)
        terms.col(power) = terms.col(power - 1).cwiseProduct(abscissae);
      const Vector heights = (points.rowwise() - points.row(0)).lazyProduct(perpendicular(along));
      const Matrix gram = terms.transpose().lazyProduct(terms);
      segment.misses =
          heights - terms.lazyProduct(
                        gram.ldlt().solve(terms.transpose().lazyProduct(heights).eval()).eval());
    }

    class Segmenter
    {
    public:
      Segmenter(const Polyline &points, const double tolerance)
          : points(points)
          , tolerance(tolerance)
          , next_corner(points.size(), static_cast<int>(points.size()) - 1)
      {
        for (int index = next_corner.back() - 1; index > 0; --index)
          next_corner[index - 1] = clear_turning(points, index, tolerance) > sharpest_smooth_turn
                                       ? index
                                       : next_corner[index];
      }

      /// Fits the segment, and returns whether it meets its points.
      bool fits(Segment &segment) const
      {
        const int n = segment.last - segment.first + 1;
        const Matrix own = Matrix::Map(points[segment.first].data(), 2, n).transpose();
        if (segment.kind == CurveKind::gap)
        {
          segment.ends = {{points[segment.first], points[segment.last]}};
          segment.tangents.fill((segment.ends[1] - segment.ends[0]).normalized());
          segment.misses = Vector::Zero(n);
          return true;
        }
        (segment.kind == CurveKind::free ? fit_polynomial : fit_implicit)(own, segment);

        // A hyperbola would pass for a sphere-cone, or for a corner.
        constexpr double largest_eccentricity_squared = 1.1;
        // The sum of n squared errors has a standard deviation of sqrt(2 n) variances.
        const double most = (n + 2 * std::sqrt(2 * n)) * uniform_variance * tolerance * tolerance;
        return segment.last <= next_corner[segment.first] && segment.misses.squaredNorm() <= most &&
               segment.misses.cwiseAbs().maxCoeff() <= tolerance &&
               std::abs(segment.eccentricity_squared) < 1e3 &&
               segment.eccentricity_squared < largest_eccentricity_squared &&
               (segment.kind != CurveKind::arc || n > 4 || segment.is_symmetric ||
                is_even(segment)) &&
               (segment.kind != CurveKind::free || is_dense(segment));
      }

      /// Lengthens a segment of the least length for as long as it fits.
      std::optional<Segment> longest(Segment segment) const
      {
        if (segment.last > next_corner[segment.first])
          return {};
        // Four uneven points of a circle prove nothing, but five may.
        if (!fits(segment) && (segment.kind != CurveKind::arc ||
                               ++segment.last > next_corner[segment.first] || !fits(segment)))
          return {};
        bool is_doubling = true;
        for (int step = segment.kind == CurveKind::gap ? 0 : 1; step > 0;
             step = is_doubling ? 2 * step : step / 2)
        {
          Segment longer = segment;
          longer.last = std::min(segment.last + step, next_corner[segment.first]);
          if (longer.last == segment.last)
            break;
          if (fits(longer))
            segment = std::move(longer);
          else
            is_doubling = false;
        }
        return segment;
      }

      /// A free curve that got far may have taken the first points of a line or an arc.
      void give_back_points(std::vector<Segment> &segments) const
      {
        for (std::size_t index = 1; index < segments.size(); ++index)
        {
          Segment &before = segments[index - 1];
          Segment longer = segments[index];
          while (before.kind == CurveKind::free && longer.kind != CurveKind::free &&
                 longer.kind != CurveKind::gap && --longer.first > before.first && fits(longer))
          {
            segments[index] = longer;
            before.last = longer.first;
          }
        }
      }

      /// Some points of a free curve fit a line or an arc by chance. Those are free too if the
      /// curve beside them goes on through them, or if they are few and have no line or arc near
      /// them.
      void dissolve_chance_fits(std::vector<Segment> &segments) const
      {
        const auto n = static_cast<int>(segments.size());
        const auto is_kind = [&](const int index, const CurveKind kind)
        { return index >= 0 && index < n && segments[index].kind == kind; };
        for (const int side : {-1, 1})
          for (int index = side < 0 ? 0 : n - 1; index >= 0 && index < n; index -= side)
          {
            Segment &own = segments[index];
            const int steps = own.last - own.first;
            // A conic may reach further than a quintic does, so that need only bridge the junction.
            const int least = price_of(CurveKind::free, true, false).least_steps;
            const bool is_conic = own.kind == CurveKind::conic;
            const int junction = side < 0 ? own.first : own.last;
            const int behind =
                junction - side * (is_conic ? std::max(steps / 4, least / 2) : steps);
            const int ahead = junction + side * (is_conic ? std::max(steps / 4, least / 2 + 1)
                                                          : std::max(steps / 2, least));
            Segment wider = {CurveKind::free, std::max(0, std::min(behind, ahead)),
                             std::min(next_corner.back(), std::max(behind, ahead))};
            const auto is_loose = [&](const int way)
            {
              int count = 1;
              while (count <= 3 && is_kind(index + count * way, CurveKind::gap))
                ++count;
              return count > 3 || is_kind(index + count * way, CurveKind::free);
            };
            const bool is_lone =
                steps <= price_of(own.kind, false, false).least_steps + int(is_conic) &&
                is_loose(-1) && is_loose(1);
            if (own.kind != CurveKind::gap &&
                (is_lone || (is_kind(index + side, CurveKind::free) && fits(wider))))
              own.kind = CurveKind::free;
          }
      }

    private:
      /// A polynomial meets one far point wherever that lies.
      bool is_dense(const Segment &segment) const
      {
        const double chord = (points[segment.last] - points[segment.first]).norm();
        for (int index = segment.first; index < segment.last; ++index)
          if (step_length(points, index) > chord / 2)
            return false;
        return true;
      }

      /// Four points that mirror each other lie on a circle whatever they stand for.
      bool is_even(const Segment &segment) const
      {
        constexpr double most_uneven = 1.5;
        const auto ratio = [&](const int index)
        { return step_length(points, index) / step_length(points, index - 1); };
        const double first = ratio(segment.first + 1);
        return std::abs(std::log(first)) < std::log(most_uneven) ||
               std::abs(std::log(first * ratio(segment.first + 2))) > std::log(most_uneven) / 10;
      }

      const Polyline &points;
      double tolerance;

      /// For each point, the next at which every segment must end.
      Indices next_corner;
    };

    /// How well some segments explain their points.
    struct Evidence
    {
      Evidence(const std::vector<Segment> &segments, const double rounding, const double size)
          : n_redundant(segments.back().last)
      {
        double sum = 0;
        std::vector<double> zigzags;
        for (const Segment &segment : segments)
        {
          const bool follows_free = has_free && (&segment)[-1].kind == CurveKind::free;
          const int steps = segment.last - segment.first;
          n_redundant -= std::min(
              steps, price_of(segment.kind, follows_free, segment.is_symmetric).parameters);
          has_free = has_free || segment.kind == CurveKind::free;
          sum += segment.misses.squaredNorm();
          const Eigen::Matrix<double, 5, 1> weights(1, -4, 6, -4, 1);
          for (int first = 0; first + 4 <= steps; ++first)
            if (const double own = weights.normalized().dot(segment.misses.segment<5>(first));
                std::abs(own) > rounding / 100)
              zigzags.push_back(std::abs(own));
        }
        tolerance =
            std::max(rounding, std::sqrt(sum / std::max(n_redundant, 1) / uniform_variance));
        saving = n_redundant * std::log(size / tolerance);

        // The fourth differences of noise are as large as the noise itself: half of them exceed
        // 0.67 standard deviations. Those of a shape that was missed are far smaller.
        constexpr std::size_t least_zigzags = 5;
        constexpr double least_median = 0.25;
        is_random = zigzags.size() >= least_zigzags && 2 * n_redundant >= segments.back().last &&
                    median(zigzags) > least_median * std::sqrt(sum / n_redundant);
      }

      /// The points beyond those that the parameters take up.
      int n_redundant;
      bool has_free = false;
      double tolerance;

      /// The digits that the segments save: their minimum description length, with its sign turned.
      double saving;
      bool is_random;
    };

    /// The segments with the fewest parameters that meet the points within `tolerance`. Nothing if
    /// that takes over `most_parameters`.
    ///
    /// Dynamic programming over the number of parameters. For each, only the path that gets
    /// farthest matters, since a part of a segment fits too.
    std::optional<std::vector<Segment>> find_segments(const Polyline &points,
                                                      const double tolerance,
                                                      const bool starts_on_axis,
                                                      const int most_parameters)
    {
      // The number of parameters, and whether the last segment is free.
      using State = std::pair<int, bool>;
      std::map<State, std::pair<Segment, State>> paths = {{{0, false}, {}}};
      const Segmenter segmenter(points, tolerance);
      std::array<int, 2> farthest = {{-1, -1}};
      for (auto path = paths.begin(); path->first.first <= most_parameters; ++path)
      {
        const auto [n_parameters, is_free] = path->first;
        const int end = path->second.first.last;
        if (end + 1 == static_cast<int>(points.size()))
        {
          std::vector<Segment> segments;
          for (State state = path->first; state.first > 0; state = paths[state].second)
            segments.push_back(paths[state].first);
          std::reverse(segments.begin(), segments.end());
          segmenter.give_back_points(segments);
          segmenter.dissolve_chance_fits(segments);
          return segments;
        }
        if (end <= std::max(farthest[1], farthest[int(is_free)]))
          continue;
        farthest[int(is_free)] = end;

        for (const CurveKind kind :
             {CurveKind::line, CurveKind::arc, CurveKind::conic, CurveKind::free, CurveKind::gap})
          for (const bool is_symmetric : {true, false})
          {
            const Price price = price_of(kind, is_free, is_symmetric);
            if (is_symmetric && (!starts_on_axis || end > 0 || kind == CurveKind::gap))
              continue;
            if (auto segment =
                    segmenter.longest({kind, end, end + price.least_steps, is_symmetric}))
              if (auto &best = paths[{n_parameters + price.parameters, kind == CurveKind::free}];
                  segment->last > best.first.last)
                best = {std::move(*segment), path->first};
          }
      }
      return {};
    }
  } // namespace

  double clear_turning(const Polyline &points, const int index, const double tolerance)
  {
    return std::abs(turning(points, index)) -
           2 * tolerance * (1 / step_length(points, index - 1) + 1 / step_length(points, index));
  }

  Segmentation segment_points(const Polyline &points, const double rounding, const double coarsest,
                              const bool starts_on_axis)
  {
    const int n = static_cast<int>(points.size());
    const double size = extent(points);
    Segmentation best = {find_segments(points, rounding, starts_on_axis, 2 * n).value(), rounding};
    double best_saving = Evidence(best.segments, rounding, size).saving;

    // A grid's nodes often lie on a polygon that stood for the design. They miss that in slow
    // waves, by up to this fraction of the width if it has 20 sides to the quarter circle.
    constexpr double polygon_sag = 3e-4;
    const double width = (starts_on_axis ? 2 : 1) * std::abs(points.back()[1] - points[0][1]);
    constexpr int least_polygon_points = 30;
    constexpr int most_parameters = 120;
    constexpr double ratio = 1.4;
    for (double tolerance = coarsest; tolerance > ratio * rounding; tolerance /= ratio)
    {
      if (n * std::log(ratio * size / tolerance) < best_saving)
        continue;
      std::optional<std::vector<Segment>> segments =
          find_segments(points, tolerance, starts_on_axis, std::min(n, most_parameters));
      if (!segments)
        break;
      const Evidence evidence(*segments, rounding, size);
      const bool is_polygon = n >= least_polygon_points && tolerance <= polygon_sag * width &&
                              !evidence.has_free && 3 * evidence.n_redundant >= 2 * n;
      // A few exact points of any design fit some simpler one roughly.
      constexpr double price_of_noise = 15;
      if (evidence.saving - price_of_noise <= best_saving || !(evidence.is_random || is_polygon))
        continue;
      best_saving = evidence.saving - price_of_noise;
      best = {std::move(*segments), evidence.is_random ? evidence.tolerance : tolerance,
              evidence.is_random && evidence.tolerance > 2 * rounding};
    }
    return best;
  }
} // namespace mdgice::internal
