#pragma once

#include <mdgice/linear/linear_solver.h>
#include <mdgice/mesh/mesh.h>

namespace mdgice::internal
{
  /// What a solve asks of one rank.
  struct Cost
  {
    /// At the peak, in bytes.
    double memory = 0;

    /// In the scratch folder, in bytes.
    double disk = 0;

    /// Of one factorisation, without the unknowns that ranks share.
    double operations = 0;
  };

  /// From a symbolic factorisation by patches.
  template <int dim>
  Cost estimate_cost(const Mesh<dim> &mesh, int degree, int n_fields, const Resources &resources);
} // namespace mdgice::internal
