#pragma once

#include <mdgice/mesh/solution.h>

namespace mdgice::internal
{
  /// A plane mesh together with its image in its line of symmetry, y = 0. The image's cells follow
  /// the mesh's own, in the same order.
  std::shared_ptr<const Mesh<2>> with_mirror_image(const Mesh<2> &half);

  /// A solution on such a `whole` mesh. `signs` holds -1 for each field that the mirror reverses.
  Solution<2> with_mirror_image(const Solution<2> &half, const Vector &signs,
                                std::shared_ptr<const Mesh<2>> whole);
} // namespace mdgice::internal
