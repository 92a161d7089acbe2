#pragma once

#include <mdgice/app/body_description.h>
#include <mdgice/meshing/file_body.h>

/// Bodies and meshes that come from a user's file.
namespace mdgice::internal
{
  /// Makes the InputErrors of `step` name a file.
  template <typename Step>
  std::invoke_result_t<Step> naming_file(const std::filesystem::path &file, const Step &step)
  {
    try
    {
      return step();
    }
    catch (const InputError &error)
    {
      throw InputError(file.string() + ": " + error.what());
    }
  }

  /// Throws InputError unless the entry names a file that can be read.
  std::filesystem::path read_path(Parameters &parameters, const std::string &path);

  /// The names or numbers that an entry of Boundaries lists.
  std::vector<std::string> read_groups(Parameters &parameters, const std::string &path);
  ImportSettings read_boundaries(Parameters &parameters);

  /// Geometry/Axisymmetric, which outranks what the body or the file implies.
  void read_axisymmetric(Parameters &parameters, bool is_implied, Flow &flow);

  /// Throws InputError if an axisymmetric flow does not run along x.
  void check_axial_flow(Parameters &parameters, const Flow &flow);

  /// Throws InputError unless the flow suits a body that faces +x.
  void check_incidence(Parameters &parameters, const Flow &flow);

  /// The direction that a file's body faces. The axis of a body of revolution does not turn with
  /// the angle of attack.
  Point<3> facing_direction(Parameters &parameters, const Flow &flow);

  /// The lengths of a mesh or a profile.
  struct FileScale
  {
    /// `declared` is the file's own unit, if it has one.
    FileScale(Parameters &parameters, const std::string &declared, Warnings &warnings);

    /// Warns if nothing gave a unit, and metres make the body `width` larger than real ones are.
    void check_size(Parameters &parameters, double width, Warnings &warnings) const;

    LengthUnit unit;

    /// In the file's unit, if the case gives it.
    std::optional<double> nose_radius;
    bool is_assumed = false;
  };

  /// Lays `geometry`, which has its origin, into a frame whose offset is in m.
  void set_frame(const Frame &frame, Geometry<2> &geometry);

  /// Gives `geometry` the size and the place of a file's body, and says what it is.
  void adopt_body(Parameters &parameters, const FileBody &body, const FileScale &scale,
                  Geometry<2> &geometry, Warnings &warnings);

  /// The body of a table or a CAD file. This turns the flow into its frame.
  Body read_outline(Parameters &parameters, Flow &flow, Geometry<2> &geometry, Warnings &warnings);

  /// A fitted shock about a wall in three dimensions that is not of revolution. If this throws
  /// InputError, it leaves `freestream` and `warnings` as they were.
  Geometry<3> read_free_body(Parameters &parameters, const std::filesystem::path &file,
                             const RawMesh &mesh, const FileScale &scale, Freestream &freestream,
                             Warnings &warnings);

  /// The same for a CAD file. Nothing if it holds an outline or a solid of revolution.
  std::optional<Geometry<3>> read_cad_solid(Parameters &parameters,
                                            const std::filesystem::path &file,
                                            Freestream &freestream, Warnings &warnings);

  /// read_flow_geometry() for a mesh file: a grid of our own about its wall, or else its cells.
  AnyGeometry read_mesh_geometry(Parameters &parameters, Freestream &freestream,
                                 Warnings &warnings);
} // namespace mdgice::internal
