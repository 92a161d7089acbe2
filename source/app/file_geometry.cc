#include <mdgice/app/file_geometry.h>
#include <mdgice/base/text.h>

#include <algorithm>
#include <limits>

namespace mdgice::internal
{
  namespace
  {
    constexpr double rounding = 1e-12;

    /// The entry to blame for the flow's direction.
    std::string direction_entry(Parameters &parameters)
    {
      return parameters.number("Flow/Angle of attack") != 0 ? "Flow/Angle of attack"
                                                            : "Flow/Direction";
    }
  } // namespace

  /// Commas or semicolons separate names, which may hold spaces. Spaces do for numbers.
  std::vector<std::string> read_groups(Parameters &parameters, const std::string &path)
  {
    const std::string list = parameters.text(path);
    std::vector<std::string> groups;
    for (const std::string_view item : split(list, ",;"))
    {
      const bool are_numbers = item.find_first_not_of("0123456789 \t") == std::string_view::npos;
      for (const std::string_view piece : split(item, are_numbers ? " \t" : ""))
      {
        std::string group(piece);
        group.erase(std::remove(group.begin(), group.end(), '"'), group.end());
        if (!trim(group).empty())
          groups.emplace_back(trim(group));
      }
    }
    parameters.store(path, join(groups));
    return groups;
  }

  std::filesystem::path read_path(Parameters &parameters, const std::string &path)
  {
    std::filesystem::path file = parameters.text(path);
    try
    {
      require_file(file, "file", std::numeric_limits<std::uintmax_t>::max());
    }
    catch (const InputError &error)
    {
      throw InputError(parameters.place(path) + ": " + error.what());
    }
    return file;
  }

  ImportSettings read_boundaries(Parameters &parameters)
  {
    ImportSettings settings;
    settings.inflow = read_groups(parameters, "Boundaries/Inflow");
    settings.outflow = read_groups(parameters, "Boundaries/Outflow");
    settings.wall = read_groups(parameters, "Boundaries/Wall");
    settings.symmetry = read_groups(parameters, "Boundaries/Symmetry");
    settings.frozen = read_groups(parameters, "Boundaries/Frozen");
    return settings;
  }

  void read_axisymmetric(Parameters &parameters, const bool is_implied, Flow &flow)
  {
    parameters.set_default("Geometry/Axisymmetric", is_implied ? "true" : "false");
    flow.axisymmetric = parameters.text("Geometry/Axisymmetric") == "true";
  }

  void check_axial_flow(Parameters &parameters, const Flow &flow)
  {
    const double across = std::hypot(flow.direction[1], flow.direction[2]);
    if (!flow.axisymmetric || across <= rounding)
      return;
    if (parameters.number("Flow/Angle of attack") != 0)
      parameters.set_default("Geometry/Dimension", "3");
    if (parameters.text("Geometry/Dimension") != "3")
      parameters.refuse(direction_entry(parameters),
                        "turns the flow off the x axis, so it cannot be axisymmetric. Set "
                        "Geometry/Dimension = 3, or let the flow run along the axis.");
  }

  void check_incidence(Parameters &parameters, const Flow &flow)
  {
    check_axial_flow(parameters, flow);
    const double angle = std::atan2(flow.direction[1], flow.direction[0]);
    if (std::abs(angle) > pi / 4 + rounding)
      parameters.refuse(direction_entry(parameters),
                        "turns the flow " + rounded(angle * 180 / pi) +
                            " degrees from +x, which a built-in body or a profile faces. The "
                            "limit is 45; beyond it, give a Mesh file.");
  }

  Point<3> facing_direction(Parameters &parameters, const Flow &flow)
  {
    Point<3> direction(flow.direction.data());
    const bool has_angle = parameters.number("Flow/Angle of attack") != 0;
    if (has_angle && direction.head<2>().isZero(0))
      parameters.refuse("Flow/Angle of attack", "turns the flow about z, along which it runs. Give "
                                                "the angle in Flow/Direction instead.");
    if (!flow.axisymmetric || (!has_angle && parameters.text("Geometry/Dimension") != "3"))
      return direction;
    const std::vector<double> unturned =
        parse_numbers(parameters.text("Flow/Direction"), parameters.place("Flow/Direction"));
    const int axis = nearest_axis(Point<3>(unturned.data()));
    return std::copysign(1., direction[axis]) * Point<3>::Unit(axis);
  }

  FileScale::FileScale(Parameters &parameters, const std::string &declared, Warnings &warnings)
  {
    const std::string path = "Geometry/File unit";
    is_assumed = declared.empty() && parameters.typed(path).empty() &&
                 !parameters.has("Geometry/Nose radius");
    if (!declared.empty() && parameters.is_default(path))
      parameters.store(path, declared);
    unit = length_unit(parameters.text(path));
    if (!declared.empty() && declared != unit.symbol)
      warnings.push_back(parameters.place(path) + " is " + unit.symbol +
                         ", which overrides the file's own unit, " + declared + ".");
    if (const auto radius = parameters.optional_number("Geometry/Nose radius"))
      nose_radius = *radius / unit.metres;
  }

  void FileScale::check_size(Parameters &parameters, const double width, Warnings &warnings) const
  {
    if (is_assumed && width > widest_real_body)
      warnings.push_back(parameters.place("Geometry/File unit") + " is not given, so the body is " +
                         rounded(width, 4) + " m across. If the file is in mm or inches, set " +
                         "this entry to mm or in; if not, to m.");
  }

  void set_frame(const Frame &frame, Geometry<2> &geometry)
  {
    geometry.frame = frame;
    if (frame.is_turned())
      return;
    geometry.origin += frame.offset.head<2>();
    geometry.frame.offset.head<2>().setZero();
  }

  void adopt_body(Parameters &parameters, const FileBody &body, const FileScale &scale,
                  Geometry<2> &geometry, Warnings &warnings)
  {
    const Profile &profile = body.profile;
    const double metres = scale.unit.metres;
    geometry.length = metres * profile.nose_radius;
    geometry.origin = metres * profile.origin;
    set_frame({body.frame.axes, metres * body.frame.offset}, geometry);
    geometry.description = geometry.file.filename().string();
    describe_body(profile.body, scale.unit, geometry);
    warnings.insert(warnings.end(), profile.warnings.begin(), profile.warnings.end());
    scale.check_size(parameters, geometry.length * size_of(profile.body)[1], warnings);
  }

  Body read_outline(Parameters &parameters, Flow &flow, Geometry<2> &geometry, Warnings &warnings)
  {
    const std::string entry =
        parameters.has("Geometry/Mesh file") ? "Geometry/Mesh file" : "Geometry/Profile file";
    if (!parameters.has(entry))
      parameters.refuse(entry, "is missing. Name a table of points x, y.");
    geometry.file = read_path(parameters, entry);
    const Point<3> direction(flow.direction.data());
    const PointTable table = is_cad_file(geometry.file) ? read_cad_outline(geometry.file, direction)
                                                        : read_point_table(geometry.file);
    read_axisymmetric(parameters, table.is_revolved, flow);
    const FileScale scale(parameters, table.unit, warnings);
    const FileBody body = naming_file(
        geometry.file,
        [&] {
          return body_of_table(table, {flow.axisymmetric, scale.nose_radius}, direction);
        });
    adopt_body(parameters, body, scale, geometry, warnings);

    // An outline that was turned round takes the flow with it.
    Point<3>::Map(flow.direction.data()) = body.frame.rotation().transpose() * direction;
    flow.direction[0] = std::abs(flow.direction[0]);
    check_incidence(parameters, flow);
    return body.profile.body;
  }
} // namespace mdgice::internal
