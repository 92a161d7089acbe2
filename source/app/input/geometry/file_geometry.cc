#include <mdgice/app/input/geometry/file_geometry.h>
#include <mdgice/app/input/geometry/fitted_geometry.h>

namespace mdgice::internal
{
  namespace
  {
    bool starts_along_axis(const WallCurve &wall)
    {
      const WallCurve::Station tip = wall.at(0);
      return wall.is_pointed() && tip.angle > pi / 2 - blunt_angle &&
             tip.point[1] < 1e-6 * wall.length();
    }

    /// A blunt nose whose axes are swapped starts alike, but bends at once or turns steeply.
    bool is_plate(const WallCurve &wall)
    {
      constexpr double steepest_ramp = pi / 4;
      for (int piece = 0; piece < wall.n_pieces(); ++piece)
        if (wall.at(piece, wall.end(piece)).angle <
            pi / 2 - (piece == 0 ? blunt_angle : steepest_ramp))
          return false;
      return wall.body().is_upper_half;
    }
  } // namespace

  FileGeometry::FileGeometry(Parameters &parameters, std::filesystem::path file,
                             const std::string &declared, Freestream &freestream,
                             Warnings &warnings)
      : parameters(parameters)
      , file(std::move(file))
      , freestream(freestream)
      , warnings(warnings)
  {
    const std::string path = "Geometry/File unit";
    is_unit_assumed = declared.empty() && !parameters.has(path);
    overrides_unit = !declared.empty() && parameters.has(path) && parameters.text(path) != declared;
    parameters.set_default(path, declared.empty() ? "m" : declared);
    unit = length_unit(parameters.text(path));
    if (overrides_unit)
      warnings.push_back(parameters.place(path) + " is " + unit.symbol +
                         ", which overrides the file's own unit, " + declared + ".");
    if (const auto radius = parameters.optional_number("Geometry/Nose radius"); radius > 0)
      nose_radius = *radius / unit.metres;
    if (const auto length = parameters.optional_number("Geometry/Reference length"))
      reference_length = *length / unit.metres;
  }

  void FileGeometry::accept_size(const Warnings &findings, const double width,
                                 const bool has_other_radius) const
  {
    warnings.insert(warnings.end(), findings.begin(), findings.end());
    const std::string path = "Geometry/File unit";
    if (overrides_unit && width > widest_real_body)
      parameters.refuse(path, "overrides the file's own unit, and makes the body " +
                                  rounded(width, 4) + " m across. Remove one of the two units.");
    if (is_unit_assumed && has_other_radius)
      parameters.refuse("Geometry/Nose radius",
                        "is not the radius of the file's nose, and does not scale the body. If it "
                        "is only the reference length, add \"set Geometry/File unit = m\".");
    if (is_unit_assumed && !nose_radius && width > widest_real_body)
      parameters.refuse(path, "is not given, and in metres the body is " + rounded(width, 4) +
                                  " across. Add \"set Geometry/File unit = mm\", or in, or m.");
  }

  void FileGeometry::require_kind_of_half() const
  {
    if (!is_kind_given && !flow.axisymmetric)
      parameters.refuse("Geometry/Axisymmetric",
                        "is missing, and the file has half a body: of revolution, or plane? Add "
                        "\"set Geometry/Axisymmetric = true\", or false.");
  }

  Geometry<2> FileGeometry::from_body(const FileBody &body)
  {
    Geometry<2> geometry = start_geometry(body.nose_radius(), body.origin, body.frame);
    geometry.outline.given = body.given;
    describe_body(body.body, unit, geometry);
    const Point<2> size = geometry.length * size_of(body.body);
    accept_size(body.warnings, WallCurve(body.body).is_pointed() ? size.maxCoeff() : size[1],
                body.scale.is_other_radius);
    check_incidence(parameters, flow);
    build_around_body(parameters, body.body, freestream, geometry, warnings);
    return geometry;
  }

  Geometry<2> FileGeometry::from_outline(const PointTable &table)
  {
    read_axisymmetric(parameters, table.is_revolved, flow);
    const auto fit = [&]
    {
      return body_of_table(table, {flow.axisymmetric, nose_radius, 0, reference_length},
                           direction());
    };
    const auto body = parameters.read_once("wall", [&] { return naming_file(file, fit); });
    const WallCurve wall(body->body);
    if (starts_along_axis(wall) && !is_plate(wall) && parameters.text("Solver/Shock") != "captured")
      throw InputError(
          file.string() +
          ": the outline starts along the flow, and then turns across it. If it is a blunt "
          "nose that faces another way, swap its columns or set Flow/Direction. If it is a plate "
          "or a spike, set Solver/Shock = captured.");
    if (body->is_half && !(starts_along_axis(wall) && is_plate(wall)))
      require_kind_of_half();

    // An outline that was turned round takes the flow with it.
    direction() = body->frame.rotation().transpose() * direction();
    flow.direction[0] = std::abs(flow.direction[0]);
    return from_body(*body);
  }

  /// Each meridian ends as that of a body of revolution would. The first that needs a warning
  /// speaks for all.
  std::vector<WallCurve> FileGeometry::forebodies(const Meridians &body,
                                                  const Geometry<3> &geometry) const
  {
    const std::size_t n_steps = body.curves.size() - (body.sector < 2 * pi ? 1 : 0);
    const std::size_t n_warnings = warnings.size();
    std::vector<WallCurve> curves;
    for (const WallCurve &curve : body.curves)
    {
      const Eigen::AngleAxisd turn(body.sector * double(curves.size()) / double(n_steps),
                                   geometry.frame.axes.col(0));
      Geometry<2> section;
      section.file = file;
      section.length = geometry.length;
      section.frame = {turn.toRotationMatrix() * geometry.frame.axes,
                       geometry.frame.offset + geometry.origin};
      Warnings ignored;
      fit_shock(parameters, curve.body(), flow, section,
                warnings.size() == n_warnings ? warnings : ignored);
      curves.push_back(*section.fitting.value_or(ShockFitting()).wall);
    }
    return curves;
  }

  Geometry<3> FileGeometry::from_meridians(const Meridians &body)
  {
    Geometry<3> geometry = start_geometry<3>(body.nose_radius(), Point<3>::Zero(), body.frame);
    const auto text = [&](const double radii)
    { return rounded(radii * body.nose_radius(), 4) + " " + unit.symbol; };
    Eigen::AlignedBox2d sizes;
    for (const WallCurve &curve : body.curves)
      sizes.extend(size_of(curve.body()));
    const Point<2> first = size_of(body.curves[0].body());
    geometry.notes = {"Body        not of revolution, " + text(first[0]) + " long and " +
                          text(sizes.min()[1] / 2) + " to " + text(sizes.max()[1] / 2) +
                          " from the axis through its foremost point",
                      "Shock       fitted; only the wall is taken from the file, as " +
                          std::to_string(body.curves.size()) + " meridians over " +
                          rounded(body.sector / degrees) + " degrees"};

    direction() << Point<2>(body.frame.axes.transpose() * direction()), 0;
    read_reynolds_number(parameters, geometry.length, freestream);
    if (!fits_shock(parameters, flow))
      throw InputError(file.string() + ": a body that is not of revolution needs a fitted shock, " +
                       "or a mesh of tetrahedra. Set Solver/Shock = fitted.");

    parameters.store("Geometry/Dimension", "3");
    accept_size(body.warnings, geometry.length * first[1], body.scale.is_other_radius);
    geometry.outline.given.has_afterbody = true;
    fit_shock_3d(parameters, forebodies(body, geometry), body.sector, flow, geometry);
    return geometry;
  }
} // namespace mdgice::internal
