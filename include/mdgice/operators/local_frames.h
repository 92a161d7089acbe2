#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/operators/residual_block.h>

namespace mdgice::internal
{
  /// Frames that turn within each cell. The components of vectors and tensors in these frames are
  /// the polynomials, in place of those along the axes.
  ///
  /// In a boundary layer the velocity across the wall is Re^(-1/2) of that along it. Polynomials
  /// along the axes mix the two on a curved wall, so that a small error in one swamps the other.
  /// Least squares then slows the layer down to lessen that error, and the heating comes out low.
  struct LocalFrames
  {
    /// For each cell, a row for each of its geometry nodes: the numbers that name the frame there,
    /// such as its angle. They are interpolated like the position.
    std::vector<Matrix> orientations;

    /// The matrix T that takes all fields from such a frame to the axes, or its inverse.
    std::function<Matrix(const Vector &orientation, bool inverse)> rotation;

    /// The equations are turned into the frames like the fields. They are then combined by `mixing`
    /// and multiplied by their weight, a column per cell. A face takes the larger of its cells'.
    Matrix mixing;
    Matrix weights;

    /// The same nodal values along the axes, and the inverse.
    template <int dim>
    Solution<dim> to_cartesian(const Solution<dim> &local) const;
    template <int dim>
    Solution<dim> to_local(const Solution<dim> &cartesian) const;
  };

  /// The operator of one block, for fields in local frames.
  class RotatedOperator : public PointOperator
  {
  public:
    /// `orientations` holds those at the block's geometry nodes, for each of its `cells`.
    /// `cartesian` must outlive this.
    RotatedOperator(const PointOperator &cartesian, const BlockLayout &layout,
                    const LocalFrames &frames, const std::vector<Matrix> &orientations,
                    const std::array<int, 2> &cells);

    void evaluate(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values) const override;
    void linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                   Eigen::Ref<Matrix> derivatives) const override;

  private:
    /// A term of a linear map. It has a factor for each point, from `first_factor` on.
    struct Term
    {
      int to;
      int from;
      int first_factor;
    };

    /// The entries of a matrix that depends on the point, less those that are zero at all points.
    std::vector<Term> terms_of(const std::function<Matrix(int point)> &matrix);

    /// Adds the term's factors times the `values` to the `sums`, for all points.
    void add_product(const Term &term, const double *values, double *sums) const;

    /// `tables` holds the orientations at the points, and below them any derivatives.
    void add_input_terms(const LocalFrames &frames, const BlockLayout &layout,
                         const Matrix &tables);

    Matrix to_cartesian(const Eigen::Ref<const Matrix> &inputs) const;

    /// Takes columns of values, equation after equation, to those of the weighted equations.
    void weigh(Eigen::Ref<Matrix> columns) const;

    const PointOperator &cartesian;
    int n_points;
    int n_field_inputs = 0;
    std::vector<double> factors;
    std::vector<Term> input_terms;
    std::vector<Term> equation_terms;
  };
} // namespace mdgice::internal
