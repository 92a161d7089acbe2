#pragma once

#include <mdgice/mesh/solution.h>
#include <mdgice/operators/residual_block.h>

namespace mdgice::internal
{
  /// Frames that turn along a plane mesh. The components of vectors and tensors in these frames are
  /// the polynomials, in place of those along x and y.
  ///
  /// In a boundary layer the velocity across the wall is Re^(-1/2) of that along it. Polynomials in
  /// x and y mix the two on a curved wall, so that a small error in one swamps the other. Least
  /// squares then slows the layer down to lessen that error, and the heating comes out low.
  struct LocalFrames
  {
    /// At each geometry node: the frame's angle from x towards y.
    Vector angles;

    /// The matrix T that takes all fields from a frame at this angle to x and y.
    std::function<Matrix(double angle)> rotation;

    /// G in dT / d angle = G T.
    Matrix generator;

    /// The equations are turned into the frames like the fields. They are then combined by `mixing`
    /// and multiplied by their weight, a column per cell. A face takes the larger of its cells'.
    Matrix mixing;
    Matrix weights;

    /// The same nodal values along x and y, and the inverse.
    Solution<2> to_cartesian(const Solution<2> &local) const;
    Solution<2> to_local(const Solution<2> &cartesian) const;
  };

  /// The operator of one block, for fields in local frames.
  class RotatedOperator : public PointOperator
  {
  public:
    /// `nodes` and `cells` are the block's. `cartesian` must outlive this.
    RotatedOperator(const PointOperator &cartesian, const BlockLayout &layout,
                    const LocalFrames &frames, const Indices &nodes,
                    const std::array<int, 2> &cells);

    void evaluate(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values) const override;
    void linearize(const Eigen::Ref<const Matrix> &inputs, Eigen::Ref<Matrix> values,
                   Eigen::Ref<Matrix> derivatives) const override;

  private:
    /// A term of a linear map, with a factor for each point.
    struct Term
    {
      int to;
      int from;
      Eigen::ArrayXd factors;
    };

    Matrix to_cartesian(const Eigen::Ref<const Matrix> &inputs) const;

    /// Takes columns of values, equation after equation, to those of the weighted equations.
    void weigh(Eigen::Ref<Matrix> columns) const;

    const PointOperator &cartesian;
    int n_field_inputs;
    std::vector<Term> input_terms;
    std::vector<Term> equation_terms;
  };
} // namespace mdgice::internal
