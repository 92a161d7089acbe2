#include <mdgice/fe/simplex_element.h>
#include <mdgice/mesh/evaluation.h>
#include <mdgice/mesh/mapping.h>

#include <deal.II/fe/fe_values.h>

#include <list>

namespace mdgice::internal
{
  namespace
  {
    template <int dim>
    dealii::Quadrature<dim> convert(const Matrix &points, const Vector &weights)
    {
      std::vector<dealii::Point<dim>> converted;
      converted.reserve(points.rows());
      for (int q = 0; q < points.rows(); ++q)
        converted.push_back(to_deal_ii<dim>(points.row(q)));
      return {converted, std::vector<double>(weights.begin(), weights.end())};
    }

    /// The fields at the points of `values`, which stands on `cell`.
    template <int dim>
    Matrix field_values(const Solution<dim> &solution, const int cell,
                        const dealii::FEValuesBase<dim> &values)
    {
      const Indices dofs = solution.mesh->cell_dofs(cell, solution.degree);
      Matrix fields = Matrix::Zero(solution.fields.rows(), values.n_quadrature_points);
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          fields.col(q) += values.shape_value(i, q) * solution.fields.col(dofs[i]);
      return fields;
    }

    template <int dim>
    typename dealii::Triangulation<dim>::cell_iterator cell_of(const Mesh<dim> &mesh,
                                                               const int cell)
    {
      return {&mesh.triangulation(), 0, cell};
    }

    /// Keeps deal.II's objects between calls: making one takes as long as using it on a thousand
    /// faces.
    template <int dim>
    class Evaluators
    {
    public:
      static Evaluators &of_this_thread()
      {
        thread_local Evaluators evaluators;
        return evaluators;
      }

      const EulerMapping<dim> &mapping(const Solution<dim> &solution)
      {
        EulerMapping<dim> &result =
            mappings.try_emplace(solution.mesh->geometry_degree(), solution).first->second;
        result.follow(solution);
        return result;
      }

      dealii::FEFaceValues<dim> &face_values(const Solution<dim> &solution,
                                             const dealii::Quadrature<dim - 1> &rule)
      {
        const EulerMapping<dim> &euler_mapping = mapping(solution);
        const SimplexElement<dim> &element = SimplexElement<dim>::shared(solution.degree);
        const auto fits = [&](const dealii::FEFaceValues<dim> &values)
        {
          return &values.get_mapping() == &euler_mapping && &values.get_fe() == &element &&
                 values.get_quadrature() == rule;
        };
        if (const auto known = std::find_if(recent.begin(), recent.end(), fits);
            known != recent.end())
          recent.splice(recent.begin(), recent, known);
        else
          recent.emplace_front(euler_mapping, element, rule,
                               dealii::update_values | dealii::update_quadrature_points |
                                   dealii::update_normal_vectors | dealii::update_JxW_values);
        if (recent.size() > n_kept)
          recent.pop_back();
        return recent.front();
      }

    private:
      /// Enough for the Gauss rules to outlast a search along a face.
      static constexpr std::size_t n_kept = 64;

      std::map<int, EulerMapping<dim>> mappings;
      std::list<dealii::FEFaceValues<dim>> recent;
    };

    /// A rule whose coordinates follow `corners`, in those of deal.II's face.
    template <int dim>
    dealii::Quadrature<dim - 1> on_face(const Quadrature &rule, const Indices &corners)
    {
      const Indices order = face_corners<dim>(face_number<dim>(corners));
      Matrix barycentric(rule.points.rows(), dim);
      barycentric << 1 - rule.points.rowwise().sum().array(), rule.points;
      Matrix points(rule.points.rows(), dim - 1);
      for (int d = 0; d < dim - 1; ++d)
        points.col(d) = barycentric.col(std::find(corners.begin(), corners.end(), order[d + 1]) -
                                        corners.begin());
      return convert<dim - 1>(points, rule.weights);
    }
  } // namespace

  template <int dim>
  FaceValues evaluate_on_face(const Solution<dim> &solution, const Face &face,
                              const Quadrature &rule)
  {
    dealii::FEFaceValues<dim> &values = Evaluators<dim>::of_this_thread().face_values(
        solution, on_face<dim>(rule, face.corners[0]));
    values.reinit(cell_of(*solution.mesh, face.cells[0]), face_number<dim>(face.corners[0]));

    const Eigen::Index n = rule.weights.size();
    FaceValues result{Matrix(n, dim), Matrix(n, dim), Vector(n),
                      field_values(solution, face.cells[0], values)};
    for (const unsigned int q : values.quadrature_point_indices())
    {
      result.areas[q] = values.JxW(q);
      for (int d = 0; d < dim; ++d)
      {
        result.positions(q, d) = values.quadrature_point(q)[d];
        result.normals(q, d) = values.normal_vector(q)[d];
      }
    }
    return result;
  }

  template <int dim>
  Matrix evaluate_in_cell(const Solution<dim> &solution, const int cell, const Matrix &points)
  {
    dealii::FEValues<dim> values(Evaluators<dim>::of_this_thread().mapping(solution),
                                 SimplexElement<dim>::shared(solution.degree),
                                 convert<dim>(points, Vector::Zero(points.rows())),
                                 dealii::update_values);
    values.reinit(cell_of(*solution.mesh, cell));
    return field_values(solution, cell, values);
  }

  template FaceValues evaluate_on_face(const Solution<2> &, const Face &, const Quadrature &);
  template FaceValues evaluate_on_face(const Solution<3> &, const Face &, const Quadrature &);
  template Matrix evaluate_in_cell(const Solution<2> &, int, const Matrix &);
  template Matrix evaluate_in_cell(const Solution<3> &, int, const Matrix &);
} // namespace mdgice::internal
