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
    constexpr double face_share = 0.35;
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

    /// The length that a column should have at each place of the wall.
    class ColumnLength
    {
    public:
      ColumnLength(const WallCurve &wall, const double angle_of_attack, const double joint_share)
      {
        const double nose = wall.nose(angle_of_attack);
        double face = std::max(nose, wall.length() - nose);
        for (int piece = 0; piece < wall.n_pieces(); ++piece)
          for (const double place : wall.places(piece))
          {
            const double curvature = wall.curvature(piece, place);
            limit_turn(place, curvature, 1, curvature < 0 ? concave_growth : growth);
            if (std::abs(wall.at(piece, place).angle + angle_of_attack) > facing_angle)
              face = std::min(face, std::abs(place - nose));
          }
        limit(nose, face_share * face);
        for (int joint = 1; joint < wall.n_pieces(); ++joint)
        {
          const double place = wall.start(joint);
          limit_turn(place, wall.curvature(joint, place) - wall.curvature(joint - 1, place),
                     joint_share, growth);
        }
      }

      double operator()(const double place) const
      {
        double length = std::numeric_limits<double>::infinity();
        for (const auto &[origin, longest, slope] : limits)
          length = std::min(length, longest + slope * std::abs(place - origin));
        return length;
      }

      void limit(const double place, const double length, const double slope = growth)
      {
        limits.push_back({{place, length, slope}});
      }

    private:
      void limit_turn(const double place, const double curvature, const double share,
                      const double slope)
      {
        if (curvature != 0)
          limit(place, share * column_turn / std::abs(curvature), slope);
      }

      /// Places, each with the longest column there and the slope of that length.
      std::vector<std::array<double, 3>> limits;
    };

    /// Appends the edges of the columns from the last edge to `end`.
    void divide(const WallCurve &wall, const ColumnLength &length, const double end,
                const double refinement, std::vector<double> &edges)
    {
      constexpr double step = 0.05;
      constexpr double shortest_share = 1e-8;
      std::vector<double> places = {edges.back()};
      std::vector<double> counts = {0};
      while (places.back() < end)
      {
        const double local = length(places.back());
        if (!(local > shortest_share * wall.length()))
          throw TangledWall(wall.at(places.back()).point);
        const double next = std::min(end, places.back() + step * local);
        counts.push_back(counts.back() + (next - places.back()) / local);
        places.push_back(next);
      }
      // A column may be a little too long, rather than be halved.
      constexpr double excess = 0.3;
      const double unrefined = std::max(1., std::ceil(counts.back() - excess));
      const long n_columns = std::max(1L, std::lround(refinement * unrefined));
      for (int edge = 1; edge < n_columns; ++edge)
        edges.push_back(interpolate(places, index_of(counts, counts.back() * edge / n_columns)));
      edges.push_back(end);
    }

    /// The joints and the nose. A joint that is next to the nose stands for it.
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
      constexpr double kink_share = 0.05;
      const auto gap = [&](const double place)
      {
        const auto next = std::upper_bound(edges.begin(), edges.end(), place);
        return std::min(*next - place, place - std::lower_bound(edges.begin(), next, place)[-1]);
      };
      std::vector<double> added;
      for (const double kink : kinks)
        if (const double place = nose + kink;
            place > 0 && place < edges.back() &&
            !std::binary_search(edges.begin(), edges.end(), place) &&
            gap(place) > negligible * length(place))
        {
          edges.insert(std::upper_bound(edges.begin(), edges.end(), place), place);
          added.push_back(place);
        }
      for (const double place : added)
        length.limit(place, kink_share * gap(place));
    }

    /// The normals of a concave wall would cross. Its spines stay parallel instead, as they were
    /// before it.
    void keep_apart(Spines &spines)
    {
      std::vector<double> &angles = spines.angles;
      for (int edge = spines.nose + 1; edge <= spines.n_columns(); ++edge)
        angles[edge] = std::max(angles[edge], angles[edge - 1]);
      for (int edge = spines.nose - 1; edge >= 0; --edge)
        angles[edge] = std::min(angles[edge], angles[edge + 1]);
    }
  } // namespace

  double Spines::place(const double column) const
  {
    return interpolate(places, column);
  }

  Point<2> Spines::direction(const double column) const
  {
    return normal_at(interpolate(angles, column));
  }

  double Spines::column_at(const double place) const
  {
    return index_of(places, place);
  }

  int Spines::edge_at(const double place) const
  {
    return static_cast<int>(std::lround(column_at(place)));
  }

  Spines Spines::split(const std::vector<bool> &marked) const
  {
    Spines result = {{places[0]}, {angles[0]}, nose};
    for (int column = 0; column < n_columns(); ++column)
    {
      if (marked[column])
      {
        result.places.push_back(place(column + 0.5));
        result.angles.push_back(interpolate(angles, column + 0.5));
        result.nose += column < nose ? 1 : 0;
      }
      result.places.push_back(places[column + 1]);
      result.angles.push_back(angles[column + 1]);
    }
    return result;
  }

  Spines make_spines(const WallCurve &wall, const double angle_of_attack, const double refinement,
                     const double joint_share, const std::vector<double> &kinks)
  {
    ColumnLength length(wall, angle_of_attack, joint_share);
    double nose = wall.nose(angle_of_attack);
    std::vector<double> edges = fixed_edges(wall, length, nose);
    add_kinks(kinks, wall.nose(angle_of_attack), edges, length);
    Spines spines = {{0}, {}, 0};
    for (const double end : edges)
      if (end > 0)
        divide(wall, length, end, refinement, spines.places);
    spines.nose = spines.edge_at(nose);
    for (const double place : spines.places)
      spines.angles.push_back(wall.at(place).angle);
    if (wall.body().axisymmetric)
      spines.angles[0] = 0;
    keep_apart(spines);
    return spines;
  }
} // namespace mdgice::internal
