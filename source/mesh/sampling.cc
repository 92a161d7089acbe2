#include <mdgice/fe/lattice.h>
#include <mdgice/mesh/locator.h>

#include <Eigen/Geometry>

#include <map>

namespace mdgice
{
  namespace
  {
    /// The part of a line that lies in one cell, as distances from the line's start.
    template <int dim>
    struct Passage
    {
      double from;
      double to;
      Sample<dim> inside;
    };

    /// Columns that complete the unit vector `along` to an orthonormal basis.
    template <int dim>
    Matrix across(const Point<dim> &along)
    {
      Matrix basis(dim, dim - 1);
      basis.col(0) = along.unitOrthogonal();
      if constexpr (dim == 3)
        basis.col(1) = along.cross(along.unitOrthogonal());
      return basis;
    }

    /// Whether a face, seen along the line, collapses to a segment, so that the line lies in its
    /// plane.
    bool is_seen_edge_on(const Matrix &offsets, const double tolerance)
    {
      if (offsets.cols() < 2)
        return false;
      Eigen::Index farthest = 0;
      const double reach = offsets.rowwise().norm().maxCoeff(&farthest);
      return (offsets.col(0) * offsets(farthest, 1) - offsets.col(1) * offsets(farthest, 0))
                 .cwiseAbs()
                 .maxCoeff() <= tolerance * reach;
    }

    /// Where the line meets faces, by the distance from `start`, as seen from the cell on each
    /// side. A face along the line adds nothing: the faces that it ends on do.
    template <int dim>
    std::multimap<double, Sample<dim>>
    find_crossings(const Solution<dim> &solution, const Point<dim> &start, const Point<dim> &along,
                   const double tolerance)
    {
      const Matrix basis = across(along);
      std::multimap<double, Sample<dim>> crossings;
      for (const Face &face : solution.mesh->faces())
      {
        internal::SimplexMap shape = internal::face_map(solution, face);
        shape.values.rowwise() -= start.transpose();
        const internal::SimplexMap offset{shape.dim, shape.degree, shape.values.lazyProduct(basis)};
        if (is_seen_edge_on(offset.values, tolerance))
          continue;
        for (const Vector &zero : offset.all_zeros(tolerance))
          for (int side = 0; side < (face.at_boundary() ? 1 : 2); ++side)
          {
            const Matrix reference = internal::face_to_cell(zero.transpose(), face.corners[side]);
            crossings.emplace(
                shape(zero).dot(along),
                Sample<dim>{face.cells[side], reference.row(0), start + shape(zero), {}});
          }
      }
      return crossings;
    }

    /// Crossings that are closer together than this many times the round-off count as one.
    constexpr double merging_factor = 20;

    template <int dim>
    std::vector<Passage<dim>>
    passages(const Solution<dim> &solution, const internal::Locator<dim> &locator,
             const Point<dim> &start, const Point<dim> &along, const double length)
    {
      const double shortest = merging_factor * locator.tolerance();
      const auto crossings = find_crossings(solution, start, along, locator.tolerance());
      std::vector<double> ends = {0};
      for (const auto &crossing : crossings)
        ends.push_back(std::clamp(crossing.first, 0., length));
      ends.push_back(length);

      std::vector<Passage<dim>> result;
      std::optional<Sample<dim>> middle;
      for (std::size_t end = 1; end < ends.size(); ++end)
      {
        const double from = ends[end - 1];
        const double to = ends[end];
        if (to - from < shortest)
          continue;
        std::vector<Sample<dim>> hints;
        if (middle)
          hints.push_back(*middle);
        std::transform(crossings.lower_bound(from - shortest), crossings.upper_bound(to + shortest),
                       std::back_inserter(hints),
                       [](const auto &crossing) { return crossing.second; });

        const int cell_before = middle ? middle->cell : -1;
        middle = locator.sample(start + (from + to) / 2 * along, hints);
        if (middle && middle->cell == cell_before)
          result.back().to = to;
        else if (middle)
          result.push_back({from, to, *middle});
      }
      return result;
    }
  } // namespace

  template <int dim>
  std::optional<Sample<dim>> sample_point(const Solution<dim> &solution, const Point<dim> &point)
  {
    return internal::Locator<dim>(solution).sample(point);
  }

  template <int dim>
  std::vector<Sample<dim>> sample_line(const Solution<dim> &solution, const Point<dim> &start,
                                       const Point<dim> &end, const int points_per_cell)
  {
    const double length = (end - start).norm();
    if (!(length > 0 && std::isfinite(length)) || points_per_cell < 2)
      throw std::invalid_argument("a line needs two different ends, and two points per cell");

    // Far-off ends would cost the digits that thin cells need, so cut the line down to the mesh.
    const Point<dim> along = (end - start) / length;
    const Vector reach = solution.nodes.lazyProduct(along).array() - start.dot(along);
    const double margin = reach.maxCoeff() - reach.minCoeff();
    const double first = std::clamp(reach.minCoeff() - margin, 0., length);
    const double last = std::clamp(reach.maxCoeff() + margin, 0., length);
    const Point<dim> origin = start + first * along;

    const internal::Locator<dim> locator(solution);
    std::vector<Sample<dim>> samples;
    for (const Passage<dim> &passage : passages(solution, locator, origin, along, last - first))
      for (int point = 0; point < points_per_cell; ++point)
      {
        const double distance =
            passage.from + (passage.to - passage.from) * point / (points_per_cell - 1);
        if (const auto sample = locator.sample_beside(passage.inside, origin + distance * along,
                                                      merging_factor * locator.tolerance()))
          samples.push_back(*sample);
      }
    return samples;
  }

  template std::optional<Sample<2>> sample_point(const Solution<2> &, const Point<2> &);
  template std::optional<Sample<3>> sample_point(const Solution<3> &, const Point<3> &);
  template std::vector<Sample<2>> sample_line(const Solution<2> &, const Point<2> &,
                                              const Point<2> &, int);
  template std::vector<Sample<3>> sample_line(const Solution<3> &, const Point<3> &,
                                              const Point<3> &, int);
} // namespace mdgice
