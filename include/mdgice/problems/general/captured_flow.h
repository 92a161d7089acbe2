#pragma once

#include <mdgice/galerkin/galerkin_system.h>
#include <mdgice/problems/general/region.h>
#include <mdgice/problems/general/wall_needs.h>

namespace mdgice::internal
{
  /// The unknowns of the conservative form on one mesh of a region. Adapting it gives another, and
  /// leaves this one as it is.
  struct CapturedFlow
  {
    /// The stream, slowed and cooled towards the walls, on a coarse mesh with no stretched cells.
    static CapturedFlow first_guess(const Region &region, const Flow &flow,
                                    const std::optional<IncidentShock> &incident);

    /// The same flow on about so many cells, which follow its shocks and layers.
    CapturedFlow remeshed(const Region &region, const Flow &flow, const WallNeeds &needs,
                          double n_cells) const;

    void save(Record &record) const;

    /// Throws InputError if the record is corrupt.
    static CapturedFlow load(const Region &region, const Flow &flow, const Record &record);

    TriangleMesh mesh;
    int degree = 1;

    /// As Solution::fields.
    Matrix unknowns;

    /// The artificial viscosity at each vertex.
    Vector viscosity;
  };
} // namespace mdgice::internal
