#pragma once

#include <mdgice/linear/dense.h>

namespace mdgice::internal
{
  /// A Schur complement, and where its rows belong in the next front.
  struct Contribution
  {
    Contribution() = default;

    /// The positions must rise.
    explicit Contribution(Indices positions);

    Trapezoid lower;
    Indices positions;

    /// The positions come in long runs, which end before these rows.
    Indices run_ends;
  };

  /// Sums up the lower triangle of a front, whose columns are split between a panel and the rest.
  class FrontAssembler
  {
  public:
    FrontAssembler(const FrontShape &shape, double *panel, double *rest);

    /// Sets the front to the sum of the contributions. The leading unknowns from `n_pivots` on are
    /// padding.
    void start(const std::vector<const Contribution *> &contributions, int n_pivots);

    /// Adds a symmetric matrix whose rows belong in any `positions`.
    void add(const Matrix &lower, const Indices &positions);

  private:
    void extend(const Contribution &contribution, int first, int end);

    FrontShape shape;

    /// Entry `row` of each is the front's.
    std::vector<double *> columns;
  };
} // namespace mdgice::internal
