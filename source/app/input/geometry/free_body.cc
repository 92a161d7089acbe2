#include <mdgice/app/input/geometry/file_geometry.h>
#include <mdgice/app/input/geometry/fitted_3d.h>
#include <mdgice/app/input/geometry/fitted_geometry.h>

#include <Eigen/Geometry>

namespace mdgice::internal
{
  namespace
  {
    /// Each meridian ends as that of a body of revolution would. The first that needs a warning
    /// speaks for all.
    std::vector<WallCurve> forebodies(Parameters &parameters, const Meridians &body,
                                      const Geometry<3> &solid, const Flow &flow,
                                      Warnings &warnings)
    {
      const std::size_t n_steps = body.curves.size() - (body.sector < 2 * pi ? 1 : 0);
      std::vector<WallCurve> curves;
      Warnings first;
      for (const WallCurve &curve : body.curves)
      {
        const Eigen::AngleAxisd turn(body.sector * double(curves.size()) / double(n_steps),
                                     solid.frame.axes.col(0));
        Geometry<2> section;
        section.file = solid.file;
        section.length = solid.length;
        section.frame = {turn.toRotationMatrix() * solid.frame.axes,
                         solid.frame.offset + solid.origin};
        Warnings own;
        fit_shock(parameters, curve.body(), flow, section, own);
        curves.push_back(*section.fitting.value_or(ShockFitting()).wall);
        first = first.empty() ? own : first;
      }
      warnings.insert(warnings.end(), first.begin(), first.end());
      return curves;
    }

    void describe(const Meridians &body, const FileScale &scale, Geometry<3> &geometry)
    {
      constexpr int n_digits = 4;
      const auto text = [&](const double radii)
      { return rounded(radii * body.nose_radius(), n_digits) + " " + scale.unit.symbol; };
      std::vector<double> radii;
      radii.reserve(body.curves.size());
      for (const WallCurve &curve : body.curves)
        radii.push_back(size_of(curve.body())[1] / 2);
      const auto [least, most] = std::minmax_element(radii.begin(), radii.end());
      geometry.description = geometry.file.filename().string();
      geometry.notes = {"Body        not of revolution, " +
                            text(size_of(body.curves[0].body())[0]) + " long and " + text(*least) +
                            " to " + text(*most) + " from the axis through its foremost point",
                        "Shock       fitted; only the wall is taken from the file, as " +
                            std::to_string(body.curves.size()) + " meridians over " +
                            rounded(body.sector * 180 / pi) + " degrees"};
    }
  } // namespace

  Geometry<3> adopt_free_body(Parameters &parameters, const std::filesystem::path &file,
                              const Meridians &body, const FileScale &scale, Freestream &freestream,
                              Warnings &warnings)
  {
    Geometry<3> geometry;
    geometry.file = file;
    geometry.length = scale.unit.metres * body.nose_radius();
    geometry.frame.axes = body.frame.axes;
    (body.frame.is_turned() ? geometry.frame.offset : geometry.origin) =
        scale.unit.metres * body.frame.offset;
    describe(body, scale, geometry);

    Flow &flow = freestream.flow;
    const Point<3> direction(flow.direction.data());
    Point<3>::Map(flow.direction.data()) << body.frame.axes.transpose() * direction, 0;
    read_reynolds_number(parameters, geometry.length, freestream);
    if (!fits_shock(parameters, flow))
      throw InputError(file.string() + ": a body that is not of revolution needs a fitted shock, " +
                       "or a mesh of tetrahedra. Set Solver/Shock = fitted.");

    parameters.store("Geometry/Dimension", "3");
    warnings.insert(warnings.end(), body.warnings.begin(), body.warnings.end());
    scale.check_size(parameters, geometry.length * size_of(body.curves[0].body())[1],
                     body.scale.is_other_radius);
    geometry.outline.given.has_afterbody = true;
    fit_solid(parameters, forebodies(parameters, body, geometry, flow, warnings), body.sector, flow,
              geometry);
    return geometry;
  }
} // namespace mdgice::internal
