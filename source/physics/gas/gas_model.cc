#include <mdgice/physics/gas/gas_model.h>

namespace mdgice::internal
{
  GasModel::GasModel(const Flow &flow)
      : perfect(flow)
  {
    if (flow.gas.tabulated)
      tabulated.emplace(*flow.gas.tabulated, flow.conditions);
  }
} // namespace mdgice::internal
