#include <mdgice/fe/lattice.h>
#include <mdgice/fe/shape_table.h>
#include <mdgice/galerkin/wall_projection.h>

#include <Eigen/SparseCholesky>

#include <set>

namespace mdgice::internal
{
  namespace
  {
    using SparseMatrix = Eigen::SparseMatrix<double>;
    using Entries = std::vector<Eigen::Triplet<double>>;

    /// The weight of a jump in slope, times the face's width, beside the mean square misfit. A
    /// parabolic tooth of height 1 has 64 for the one and 0.089 for the other, so it keeps a tenth.
    constexpr double slope_weight = 0.0125;

    /// The heating is singular where a wall ends on an outflow. Those faces get so little weight
    /// that they leave their neighbours alone.
    constexpr double outflow_weight = 1e-6;

    template <int dim>
    class WallProjection
    {
    public:
      WallProjection(const GalerkinSystem<dim> &system, const std::vector<const Face *> &faces)
          : solution(system.solution())
          , mesh(*solution.mesh)
          , wall(system.form().physics().wall_model())
          , faces(faces)
          , degree(std::max(1, solution.degree - 1))
      {
        for (const Face *face : faces)
        {
          std::array<int, dim> &own = vertices.emplace_back();
          for (int corner = 0; corner < dim; ++corner)
            own[corner] = mesh.domain().cells[face->cells[0]][face->corners[0][corner]];
        }
        std::tie(unknowns, n_unknowns) = number_lattice_nodes<dim - 1>(vertices, degree);
        for (const BoundaryPatch<dim> &patch : mesh.domain().patches)
          if (patch.kind == BoundaryKind::symmetry)
          {
            Mirror &mirror = mirrors.emplace_back();
            mirror.normal = patch.shape->project(Point<dim>::Zero()).normal;
            for (const std::array<int, dim> &face : patch.faces)
              mirror.vertices.insert(face.begin(), face.end());
          }
        integrate(system);
      }

      std::vector<Matrix> fluxes() const
      {
        Matrix values = Eigen::SimplicialLDLT<SparseMatrix>(mass).solve(moments);
        make_shear_symmetric(values);
        if (degree > 1)
          values.col(NavierStokes<dim>::energy_row) =
              Eigen::SimplicialLDLT<SparseMatrix>(mass + slope_penalty())
                  .solve(moments.col(NavierStokes<dim>::energy_row));

        const Matrix at_nodes = tabulate(degree, lattice_points(dim - 1, solution.degree)).values;
        std::vector<Matrix> result;
        result.reserve(faces.size());
        for (const Indices &own : unknowns)
          result.emplace_back(at_nodes.lazyProduct(Matrix(values(own, Eigen::all))));
        return result;
      }

    private:
      struct Mirror
      {
        Point<dim> normal;
        std::set<int> vertices;
      };

      /// One face's part in the jump of the slope at a node of its rim.
      struct Slope
      {
        int face;
        Vector outwards;
        double width;
        bool is_on_mirror;

        /// Of the logarithm of the wall's given temperature.
        double of_temperature;
      };

      bool touches_outflow(const Face &face) const
      {
        for (const int node : mesh.face_nodes(face))
          for (const int patch : mesh.node_patches(node))
            if (mesh.domain().patches[patch].kind == BoundaryKind::outflow)
              return true;
        return false;
      }

      void integrate(const GalerkinSystem<dim> &system)
      {
        const Matrix shapes = tabulate(degree, system.face_rule().points).values;
        Entries entries;
        moments.setZero(n_unknowns, solution.fields.rows());
        for (std::size_t index = 0; index < faces.size(); ++index)
        {
          auto flux = system.wall_flux(*faces[index]);
          flux.areas *= touches_outflow(*faces[index]) ? outflow_weight : 1;
          areas.push_back(flux.areas.sum());
          const Matrix tests = shapes.transpose() * flux.areas.asDiagonal();
          moments(unknowns[index], Eigen::all) += Matrix(tests.lazyProduct(flux.values));
          add_block(unknowns[index], unknowns[index], tests.lazyProduct(shapes), entries);
        }
        mass = assembled(entries);
      }

      static void add_block(const Indices &rows, const Indices &columns, const Matrix &block,
                            Entries &entries)
      {
        for (int row = 0; row < block.rows(); ++row)
          for (int column = 0; column < block.cols(); ++column)
            entries.emplace_back(rows[row], columns[column], block(row, column));
      }

      SparseMatrix assembled(const Entries &entries) const
      {
        SparseMatrix matrix(n_unknowns, n_unknowns);
        matrix.setFromTriplets(entries.begin(), entries.end());
        return matrix;
      }

      /// Whether a point of a face, given by the weights of its corners, lies on a mirror.
      bool lies_on(const Mirror &mirror, const int face, const LatticeIndex &weights) const
      {
        for (int corner = 0; corner < dim; ++corner)
          if (weights[corner] > 0 && mirror.vertices.count(vertices[face][corner]) == 0)
            return false;
        return true;
      }

      void make_shear_symmetric(Matrix &values) const
      {
        const std::vector<LatticeIndex> nodes = lattice(dim - 1, degree);
        for (const Mirror &mirror : mirrors)
          for (int face = 0; face < static_cast<int>(faces.size()); ++face)
            for (std::size_t node = 0; node < nodes.size(); ++node)
              if (auto shear = values.row(unknowns[face][node]).template segment<dim>(1);
                  lies_on(mirror, face, nodes[node]))
                shear -= shear.dot(mirror.normal) * mirror.normal.transpose();
      }

      Vector given_temperatures(const Matrix &positions) const
      {
        Vector result(positions.rows());
        for (int node = 0; node < result.size(); ++node)
        {
          std::array<double, dim> position = {};
          Point<dim>::Map(position.data()) = positions.row(node);
          result[node] = wall.temperature(position);
        }
        return result;
      }

      /// The slopes that meet at each node of each rim. A rim is known by its sorted vertices.
      std::map<Indices, std::vector<Slope>> rim_slopes() const
      {
        const std::vector<LatticeIndex> nodes = lattice(dim - 1, degree);
        const ShapeTable shapes = tabulate(degree, lattice_points(dim - 1, degree));
        const ShapeTable geometry =
            tabulate(mesh.geometry_degree(), lattice_points(dim - 1, degree));
        std::map<Indices, std::vector<Slope>> slopes;
        for (int face = 0; face < static_cast<int>(faces.size()); ++face)
        {
          const Matrix positions = solution.nodes(mesh.face_nodes(*faces[face]), Eigen::all);
          const Vector temperatures = given_temperatures(geometry.values.lazyProduct(positions));
          for (int opposite = 0; opposite < dim; ++opposite)
          {
            LatticeIndex middle = {{1, 1, 1, 1}};
            middle[opposite] = 0;
            const bool is_on_mirror =
                std::any_of(mirrors.begin(), mirrors.end(),
                            [&](const Mirror &mirror) { return lies_on(mirror, face, middle); });
            Indices rim;
            Indices corners;
            for (int corner = 0; corner < dim; ++corner)
              if (corner != opposite)
              {
                corners.push_back(corner);
                rim.push_back(vertices[face][corner]);
              }
            std::sort(rim.begin(), rim.end());
            const Point<dim - 1> normal = reference_normal(corners);

            for (int node = 0; node < static_cast<int>(nodes.size()); ++node)
            {
              if (nodes[node][opposite] != 0)
                continue;
              Eigen::Matrix<double, dim - 1, dim> tangents;
              Matrix gradients(dim - 1, nodes.size());
              for (int d = 0; d < dim - 1; ++d)
              {
                tangents.row(d) = geometry.derivatives[d].row(node).lazyProduct(positions);
                gradients.row(d) = shapes.derivatives[d].row(node);
              }
              const Point<dim - 1> dual = (tangents * tangents.transpose()).inverse() * normal;
              const double width = 1 / std::sqrt(dual.dot(normal));
              Indices key = rim;
              key.push_back(unknowns[face][node]);
              const Vector outwards = width * gradients.transpose().lazyProduct(dual);
              slopes[key].push_back({face, outwards, width, is_on_mirror,
                                     outwards.dot(temperatures) / temperatures[node]});
            }
          }
        }
        return slopes;
      }

      /// Whether the true heat flux has one slope at a node.
      bool is_smooth(const std::vector<Slope> &sides) const
      {
        // The change in the temperature, over a face's width, that makes a kink.
        constexpr double least_kink = 0.01;
        const Slope &first = sides.front();
        const Slope &last = sides.back();
        return (sides.size() == 1 ? first.is_on_mirror
                                  : faces[first.face]->patch == faces[last.face]->patch) &&
               std::abs(first.of_temperature + last.of_temperature) *
                       std::min(first.width, last.width) <
                   least_kink;
      }

      SparseMatrix slope_penalty() const
      {
        Entries entries;
        for (const auto &[key, sides] : rim_slopes())
        {
          if (!is_smooth(sides))
            continue;
          double weight = INFINITY;
          for (const Slope &side : sides)
            weight = std::min(weight, areas[side.face] * side.width * side.width);
          // Beyond a mirror is the same slope again, and the other half of the penalty.
          weight *= slope_weight / lattice_size(dim - 2, degree) * (sides.size() == 1 ? 2 : 1);
          for (const Slope &row : sides)
            for (const Slope &column : sides)
              add_block(unknowns[row.face], unknowns[column.face],
                        weight * row.outwards * column.outwards.transpose(), entries);
        }
        return assembled(entries);
      }

      const Solution<dim> &solution;
      const Mesh<dim> &mesh;
      const WallModel &wall;
      const std::vector<const Face *> &faces;
      int degree;

      /// For each face.
      std::vector<std::array<int, dim>> vertices;
      std::vector<Indices> unknowns;
      std::vector<double> areas;

      int n_unknowns = 0;
      std::vector<Mirror> mirrors;
      SparseMatrix mass;
      Matrix moments;
    };
  } // namespace

  template <int dim>
  std::vector<Matrix> projected_wall_fluxes(const GalerkinSystem<dim> &system,
                                            const std::vector<const Face *> &faces)
  {
    return faces.empty() ? std::vector<Matrix>() : WallProjection<dim>(system, faces).fluxes();
  }

  template std::vector<Matrix> projected_wall_fluxes(const GalerkinSystem<2> &,
                                                     const std::vector<const Face *> &);
  template std::vector<Matrix> projected_wall_fluxes(const GalerkinSystem<3> &,
                                                     const std::vector<const Face *> &);
} // namespace mdgice::internal
