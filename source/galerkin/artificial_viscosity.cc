#include <mdgice/base/parallel.h>
#include <mdgice/galerkin/artificial_viscosity.h>

#include <Eigen/LU>

namespace mdgice::internal
{
  namespace
  {
    /// The viscosity sets in where the gas loses this fraction of its speed of sound within a cell.
    constexpr double onset = 0.2;

    /// Over a cell's least height. Sized by its length, the viscosity of a thin cell would swamp
    /// the boundary layer.
    constexpr double widest = 1.5;

    /// The viscosity is the product of a speed and a width, as that of a first-order scheme is.
    struct Dissipation
    {
      double speed;
      double width;
    };

    Dissipation dissipation_in(const GalerkinSystem<2> &system, const int cell)
    {
      const auto samples = system.nodal_samples(cell);
      const double weight = 1. / double(samples.size());
      const Vector state = system.solution().cell_fields(cell).rowwise().mean();
      Point<2> across = Point<2>::Zero();
      Tensor<2> inverse = Tensor<2>::Zero();
      double compression = 0;
      for (const auto &sample : samples)
      {
        across += sample.gradient.row(0);
        inverse += weight * sample.inverse;
        compression = std::max(compression, -sample.gradient.middleRows<2>(1).trace());
      }

      // The pressure's gradient is taken for the shock's normal.
      across = across.squaredNorm() > 0 ? across.normalized() : Point<2>::UnitX();
      const Point<2> corners = inverse.inverse().transpose() * across;
      const double extent =
          std::max(corners.lpNorm<Eigen::Infinity>(), std::abs(corners[0] - corners[1]));
      const double height =
          1 / std::max(inverse.rowwise().norm().maxCoeff(), inverse.colwise().sum().norm());
      const double width = std::min(extent, widest * height);

      const double sound = system.integrands().sound_speed(state);
      const double lost = width * compression;
      const double wave = std::min(std::abs(state.segment<2>(1).dot(across)), lost) + sound;
      return {std::clamp(lost / sound - onset, 0., 1.) * wave / system.solution().degree, width};
    }
  } // namespace

  /// A vertex takes the mean of its cells' speeds, and the geometric mean of their widths.
  Vector shock_viscosity(const GalerkinSystem<2> &system)
  {
    const Domain<2> &domain = system.solution().mesh->domain();
    std::vector<Dissipation> of_cells(domain.cells.size());
    parallel_for(static_cast<int>(of_cells.size()),
                 [&](const int cell) { of_cells[cell] = dissipation_in(system, cell); });

    Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(Eigen::Index(domain.vertices.size()));
    Eigen::ArrayXd speeds = counts;
    Eigen::ArrayXd log_widths = counts;
    for (std::size_t cell = 0; cell < of_cells.size(); ++cell)
    {
      counts(domain.cells[cell]) += 1;
      speeds(domain.cells[cell]) += of_cells[cell].speed;
      log_widths(domain.cells[cell]) += std::log(of_cells[cell].width);
    }
    return speeds / counts * (log_widths / counts).exp();
  }
} // namespace mdgice::internal
