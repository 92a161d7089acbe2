#include <mdgice/problems/blunt_body/grid/grid_lines.h>

#include <algorithm>

namespace mdgice::internal
{
  namespace
  {
    /// The angle by which the wall may turn within one column, in radians.
    constexpr double column_turn = 0.27;

    /// The longest column at the nose, over the distance at which the wall turns away from the
    /// wind.
    constexpr double face_fraction = 0.35;
    constexpr double facing_angle = pi / 4;

    /// The slope of a column's length along the wall. Neighbours then differ by a factor of 2.
    constexpr double growth = 0.7;

    /// That from a concave wall. Its compression crosses the layer, meets the bow shock and comes
    /// back, far from where it began.
    constexpr double concave_growth = 0.1;

    double interpolate(const std::vector<double> &values, const double index)
    {
      const auto left = std::min(static_cast<std::size_t>(index), values.size() - 2);
      return values[left] + (index - double(left)) * (values[left + 1] - values[left]);
    }

    /// The index, with its fraction, at which rising `values` reach `value`.
    double index_of(const std::vector<double> &values, const double value)
    {
      const auto right = std::upper_bound(values.begin() + 1, values.end() - 1, value);
      return std::clamp(double(right - values.begin()) - (*right - value) / (*right - right[-1]),
                        0., double(values.size() - 1));
    }

    /// The length that a column should have at each arc length.
    class ColumnLength
    {
    public:
      ColumnLength(const WallCurve &wall, const double angle_of_attack, const double jump_fraction)
      {
        const double nose = wall.nose(angle_of_attack);
        double face = std::max(nose, wall.length() - nose);
        for (int piece = 0; piece < wall.n_pieces(); ++piece)
          for (const double arc_length : wall.places(piece))
          {
            const double curvature = wall.curvature(piece, arc_length);
            limit_turn(arc_length, curvature, 1, curvature < 0 ? concave_growth : growth);
            if (std::abs(wall.at(piece, arc_length).angle + angle_of_attack) > facing_angle)
              face = std::min(face, std::abs(arc_length - nose));
          }
        limit(nose, face_fraction * face);
        for (int jump = 1; jump < wall.n_pieces(); ++jump)
        {
          const double arc_length = wall.start(jump);
          limit_turn(arc_length,
                     wall.curvature(jump, arc_length) - wall.curvature(jump - 1, arc_length),
                     jump_fraction, growth);
        }
      }

      double operator()(const double arc_length) const
      {
        double length = std::numeric_limits<double>::infinity();
        for (const auto &[origin, longest, slope] : limits)
          length = std::min(length, longest + slope * std::abs(arc_length - origin));
        return length;
      }

      void limit(const double arc_length, const double length, const double slope = growth)
      {
        limits.push_back({{arc_length, length, slope}});
      }

    private:
      void limit_turn(const double arc_length, const double curvature, const double fraction,
                      const double slope)
      {
        if (curvature != 0)
          limit(arc_length, fraction * column_turn / std::abs(curvature), slope);
      }

      /// Arc lengths, each with the longest column there and the slope of that length.
      std::vector<std::array<double, 3>> limits;
    };

    /// Appends the edges of the columns from the last edge to `end`.
    void divide(const WallCurve &wall, const ColumnLength &length, const double end,
                const double refinement, std::vector<double> &edges)
    {
      constexpr double step = 0.05;
      constexpr double shortest_fraction = 1e-8;
      std::vector<double> arc_lengths = {edges.back()};
      std::vector<double> counts = {0};
      while (arc_lengths.back() < end)
      {
        const double local = length(arc_lengths.back());
        if (!(local > shortest_fraction * wall.length()))
          throw TangledWall(wall.at(arc_lengths.back()).point);
        const double next = std::min(end, arc_lengths.back() + step * local);
        counts.push_back(counts.back() + (next - arc_lengths.back()) / local);
        arc_lengths.push_back(next);
      }
      // A column may be a little too long, rather than be halved.
      constexpr double overlength = 0.3;
      const double unrefined = std::max(1., std::ceil(counts.back() - overlength));
      const long n_columns = std::max(1L, std::lround(refinement * unrefined));
      for (int edge = 1; edge < n_columns; ++edge)
        edges.push_back(
            interpolate(arc_lengths, index_of(counts, counts.back() * edge / n_columns)));
      edges.push_back(end);
    }

    /// The curvature discontinuities and the nose. One that is next to the nose replaces it.
    std::vector<double> fixed_edges(const WallCurve &wall, const ColumnLength &length, double &nose)
    {
      constexpr double sliver = 0.25;
      std::vector<double> edges = {0};
      for (int piece = 0; piece < wall.n_pieces(); ++piece)
        edges.push_back(wall.end(piece));
      const double nearest = edges[std::lround(index_of(edges, nose))];
      if (std::abs(nearest - nose) < sliver * length(nose))
        nose = nearest;
      else
        edges.insert(std::upper_bound(edges.begin(), edges.end(), nose), nose);
      return edges;
    }

    void add_kinks(const std::vector<double> &kinks, const double nose, std::vector<double> &edges,
                   ColumnLength &length)
    {
      // A kink that is this close to an edge, in columns, lies on it.
      constexpr double negligible = 1e-3;
      // Of the way to the next fixed edge: about the length over which a kink is rounded.
      constexpr double kink_fraction = 0.05;
      const auto gap = [&](const double arc_length)
      {
        const auto next = std::upper_bound(edges.begin(), edges.end(), arc_length);
        return std::min(*next - arc_length,
                        arc_length - std::lower_bound(edges.begin(), next, arc_length)[-1]);
      };
      std::vector<double> added;
      for (const double kink : kinks)
        if (const double arc_length = nose + kink;
            arc_length > 0 && arc_length < edges.back() &&
            !std::binary_search(edges.begin(), edges.end(), arc_length) &&
            gap(arc_length) > negligible * length(arc_length))
        {
          edges.insert(std::upper_bound(edges.begin(), edges.end(), arc_length), arc_length);
          added.push_back(arc_length);
        }
      for (const double arc_length : added)
        length.limit(arc_length, kink_fraction * gap(arc_length));
    }

    /// The normals of a concave wall would cross. Its grid lines stay parallel instead, as they
    /// were before it.
    void keep_apart(GridLines &grid_lines)
    {
      std::vector<double> &angles = grid_lines.angles;
      for (int edge = grid_lines.nose + 1; edge <= grid_lines.n_columns(); ++edge)
        angles[edge] = std::max(angles[edge], angles[edge - 1]);
      for (int edge = grid_lines.nose - 1; edge >= 0; --edge)
        angles[edge] = std::min(angles[edge], angles[edge + 1]);
    }
  } // namespace

  double GridLines::arc_length(const double column) const
  {
    return interpolate(arc_lengths, column);
  }

  Point<2> GridLines::direction(const double column) const
  {
    return normal_at(interpolate(angles, column));
  }

  double GridLines::column_at(const double arc_length) const
  {
    return index_of(arc_lengths, arc_length);
  }

  int GridLines::edge_at(const double arc_length) const
  {
    return static_cast<int>(std::lround(column_at(arc_length)));
  }

  GridLines GridLines::split(const std::vector<bool> &marked) const
  {
    GridLines result = {{arc_lengths[0]}, {angles[0]}, nose};
    for (int column = 0; column < n_columns(); ++column)
    {
      if (marked[column])
      {
        result.arc_lengths.push_back(arc_length(column + 0.5));
        result.angles.push_back(interpolate(angles, column + 0.5));
        result.nose += column < nose ? 1 : 0;
      }
      result.arc_lengths.push_back(arc_lengths[column + 1]);
      result.angles.push_back(angles[column + 1]);
    }
    return result;
  }

  GridLines make_grid_lines(const WallCurve &wall, const double angle_of_attack,
                            const double refinement, const double jump_fraction,
                            const std::vector<double> &kinks)
  {
    ColumnLength length(wall, angle_of_attack, jump_fraction);
    double nose = wall.nose(angle_of_attack);
    std::vector<double> edges = fixed_edges(wall, length, nose);
    add_kinks(kinks, wall.nose(angle_of_attack), edges, length);
    GridLines grid_lines = {{0}, {}, 0};
    for (const double end : edges)
      if (end > 0)
        divide(wall, length, end, refinement, grid_lines.arc_lengths);
    grid_lines.nose = grid_lines.edge_at(nose);
    for (const double arc_length : grid_lines.arc_lengths)
      grid_lines.angles.push_back(wall.at(arc_length).angle);
    if (wall.body().axisymmetric)
      grid_lines.angles[0] = 0;
    keep_apart(grid_lines);
    return grid_lines;
  }
} // namespace mdgice::internal
