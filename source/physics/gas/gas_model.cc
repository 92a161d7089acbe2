#include <mdgice/physics/gas/gas_model.h>

namespace mdgice::internal
{
  GasModel::GasModel(const Flow &flow)
      : perfect(flow)
  {
    if (flow.gas.real)
      real.emplace(*flow.gas.real, flow.conditions);
  }
} // namespace mdgice::internal
