#include <mdgice/app/input/geometry/steps.h>
#include <mdgice/base/text.h>

#include <boost/tokenizer.hpp>

#include <limits>

namespace mdgice::internal
{
  namespace
  {
    /// Of a component of a unit vector, or of an angle in radians.
    constexpr double round_off = 1e-12;

    /// Of several entries that each give the body, the one that overrides the others counts.
    std::string choose_body_entry(Parameters &parameters)
    {
      const std::string built_in = "Geometry/Body";
      const std::string profile = "Geometry/Profile file";
      const std::array<std::string, 3> paths = {{"Geometry/Mesh file", profile, built_in}};
      std::string entry;
      for (const std::string &path : paths)
        if (parameters.has(path) && (entry.empty() || parameters.overrides(path, entry)))
          entry = path;
      if (entry.empty())
        parameters.refuse(built_in,
                          "is missing. Give one of cylinder, sphere, wedge, cone, capsule "
                          "and profile, or a Geometry/Mesh file.");
      if (entry == built_in && name_key(parameters.typed(built_in)) == "profile")
        entry = profile;
      // So that the recorded parameters hold one body.
      for (const std::string &path : paths)
        if (path != entry && parameters.has(path) &&
            !(entry == profile && path == built_in && parameters.text(path) == "profile"))
        {
          parameters.refuse_unless_overridden(path, {entry});
          parameters.text(path);
          parameters.store(path, "");
        }
      if (entry == profile)
        parameters.set_default(built_in, "profile");
      return entry;
    }

    /// Leaves a section plane, or makes it 3D if the case asks for that.
    AnyGeometry with_dimension(Parameters &parameters, AnyGeometry geometry, Flow &flow)
    {
      auto *section = std::get_if<Geometry<2>>(&geometry);
      parameters.set_default("Geometry/Dimension", section != nullptr ? "2" : "3");
      const bool is_3d = parameters.text("Geometry/Dimension") == "3";
      if (section == nullptr && !is_3d)
        parameters.refuse("Geometry/Dimension",
                          "is 2, but the file's body or mesh is solid. Remove this entry.");
      if (section == nullptr)
        return geometry;
      if (flow.direction[2] != 0)
        parameters.refuse("Flow/Direction",
                          "leaves the plane of the mesh. Set its z component to 0.");
      if (is_3d)
        return read_third_dimension(parameters, std::move(*section), flow);
      section->description += flow.axisymmetric ? ", axisymmetric" : ", plane";
      return geometry;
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
    if (!flow.axisymmetric || across <= round_off)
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
    if (std::abs(incidence(flow)) > pi / 4 + round_off)
      parameters.refuse(direction_entry(parameters),
                        "turns the flow " + rounded(incidence(flow) / degrees) +
                            " degrees from +x, which a built-in body or a profile faces. The "
                            "limit is 45; beyond it, give a Mesh file.");
  }

  std::string direction_entry(Parameters &parameters)
  {
    return parameters.number("Flow/Angle of attack") != 0 ? "Flow/Angle of attack"
                                                          : "Flow/Direction";
  }

  AnyGeometry read_flow_geometry(Parameters &parameters, Freestream &freestream, Warnings &warnings)
  {
    const std::string entry = choose_body_entry(parameters);
    AnyGeometry geometry = entry == "Geometry/Body"
                               ? read_built_in_body(parameters, freestream, warnings)
                               : read_file_geometry(parameters, entry, freestream, warnings);
    geometry = with_dimension(parameters, std::move(geometry), freestream.flow);
    std::visit(
        [](auto &own)
        {
          const bool is_sharp =
              own.capturing && (!own.capturing->wall || own.capturing->wall->is_pointed());
          own.description +=
              (is_sharp ? ", reference length " : ", nose radius ") + rounded(own.length) + " m";
        },
        geometry);
    return geometry;
  }
} // namespace mdgice::internal
