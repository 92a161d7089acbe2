#include <mdgice/app/input/geometry/file_geometry.h>
#include <mdgice/base/text.h>

#include <boost/tokenizer.hpp>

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

  /// Commas or semicolons outside quotes separate names, which may hold spaces. Spaces do for
  /// numbers.
  std::vector<std::string> read_groups(Parameters &parameters, const std::string &path)
  {
    // The case file takes the quotes off both ends of a value, though they may be of two names.
    std::string list = parameters.text(path);
    if (parameters.is_quoted(path))
      list = '"' + list + '"';
    const bool are_numbers = list.find_first_not_of("0123456789 \t,;") == std::string::npos;
    std::vector<std::string> groups;
    std::vector<std::string> spellings;
    for (const std::string &item : boost::tokenizer(
             list, boost::escaped_list_separator<char>("", are_numbers ? ",; \t" : ",;", "\"")))
      if (!trim(item).empty())
      {
        groups.emplace_back(trim(item));
        const bool needs_quotes = item.find_first_of(",;") != std::string::npos;
        spellings.push_back(needs_quotes ? '"' + groups.back() + '"' : groups.back());
      }
    parameters.store(path, join(spellings));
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
    is_assumed = declared.empty() && !parameters.has(path);
    overrides_file = !declared.empty() && parameters.has(path) && parameters.text(path) != declared;
    parameters.set_default(path, declared.empty() ? "m" : declared);
    unit = length_unit(parameters.text(path));
    if (overrides_file)
      warnings.push_back(parameters.place(path) + " is " + unit.symbol +
                         ", which overrides the file's own unit, " + declared + ".");
    if (const auto radius = parameters.optional_number("Geometry/Nose radius"))
      nose_radius = *radius / unit.metres;
  }

  void FileScale::check_size(Parameters &parameters, const double width,
                             const bool has_other_radius) const
  {
    const std::string path = "Geometry/File unit";
    if (overrides_file && width > widest_real_body)
      parameters.refuse(path, "overrides the file's own unit, and makes the body " +
                                  rounded(width, 4) + " m across. Remove one of the two units.");
    if (is_assumed && has_other_radius)
      parameters.refuse("Geometry/Nose radius",
                        "is not the radius of the file's nose, and does not scale the body. If it "
                        "is only the reference length, add \"set Geometry/File unit = m\".");
    if (is_assumed && !nose_radius && width > widest_real_body)
      parameters.refuse(path, "is not given, and in metres the body is " + rounded(width, 4) +
                                  " across. Add \"set Geometry/File unit = mm\", or in, or m.");
  }

  void require_kind_of_half(Parameters &parameters, const bool is_given, const Flow &flow)
  {
    if (!is_given && !flow.axisymmetric)
      parameters.refuse("Geometry/Axisymmetric",
                        "is missing, and the file has half a body: of revolution, or plane? Add "
                        "\"set Geometry/Axisymmetric = true\", or false.");
  }

  void set_frame(const Frame &frame, Geometry<2> &geometry)
  {
    geometry.frame = frame;
    if (frame.is_turned())
      return;
    geometry.origin += frame.offset.head<2>();
    geometry.frame.offset.head<2>().setZero();
  }

  Geometry<2> adopt_body(Parameters &parameters, const std::filesystem::path &file,
                         const FileBody &body, const FileScale &scale, Freestream &freestream,
                         Warnings &warnings)
  {
    const double metres = scale.unit.metres;
    Geometry<2> geometry;
    geometry.file = file;
    geometry.length = metres * body.nose_radius();
    geometry.origin = metres * body.origin;
    set_frame({body.frame.axes, metres * body.frame.offset}, geometry);
    geometry.description = file.filename().string();
    geometry.outline.given = body.given;
    describe_body(body.body, scale.unit, geometry);
    warnings.insert(warnings.end(), body.warnings.begin(), body.warnings.end());
    scale.check_size(parameters, geometry.length * size_of(body.body)[1],
                     body.scale.is_other_radius);
    check_incidence(parameters, freestream.flow);
    build_around_body(parameters, body.body, freestream, geometry, warnings);
    return geometry;
  }

  Geometry<2> read_outline(Parameters &parameters, const std::filesystem::path &file,
                           const PointTable &table, Freestream &freestream, Warnings &warnings)
  {
    Flow &flow = freestream.flow;
    const bool is_kind_given = parameters.has("Geometry/Axisymmetric");
    read_axisymmetric(parameters, table.is_revolved, flow);
    const FileScale scale(parameters, table.unit, warnings);
    const Point<3> direction(flow.direction.data());
    const auto fit = [&] {
      return body_of_table(table, {flow.axisymmetric, scale.nose_radius}, direction);
    };
    const auto body = parameters.read_once("wall", [&] { return naming_file(file, fit); });
    if (body->is_half)
      require_kind_of_half(parameters, is_kind_given, flow);

    // An outline that was turned round takes the flow with it.
    Point<3>::Map(flow.direction.data()) = body->frame.rotation().transpose() * direction;
    flow.direction[0] = std::abs(flow.direction[0]);
    return adopt_body(parameters, file, *body, scale, freestream, warnings);
  }
} // namespace mdgice::internal
