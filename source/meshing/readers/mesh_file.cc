#include <mdgice/base/text.h>
#include <mdgice/meshing/readers/raw_mesh.h>

#include <algorithm>
#include <fstream>

namespace mdgice::internal
{
  namespace
  {
    std::string read_head(const std::filesystem::path &path)
    {
      constexpr std::streamsize size = 4096;
      require_file(path, "mesh file", mesh_size_limit);
      std::string head(size, '\0');
      head.resize(std::ifstream(path, std::ios::binary).read(head.data(), size).gcount());
      return head;
    }

    std::string extension_of(const std::filesystem::path &path)
    {
      return name_key(path.extension().string());
    }

    /// A format that is not read, known by a text near its start or by its extension.
    struct Foreign
    {
      std::string_view name;
      std::string_view mark;
      std::string_view extensions;
      std::string_view remedy;
    };

    constexpr std::string_view export_it =
        "Export it from the program that made it as CGNS, SU2, Plot3D or Gmsh";
    constexpr std::string_view convert_it = "Open it in Gmsh and save it as .msh";
    constexpr std::string_view draw_it =
        "Export the body's outline as STEP, IGES or a table of points, for Geometry/Profile file";

    constexpr Foreign fluent = {"an ANSYS Fluent mesh", "", ".cas",
                                "Export it as CGNS from Fluent (File, Export) or from ICEM"};

    constexpr std::array<Foreign, 17> foreign_formats = {
        {fluent,
         {"a compressed archive", "", ".gz .zip .bz2 .xz .7z .tgz .zst", "Unpack it"},
         {"an OpenFOAM file", "FoamFile", ".foam",
          "Run foamToVTK -legacy, open the result in Gmsh and save it as .msh"},
         {"a VTK file", "# vtk DataFile", ".vtk", convert_it},
         {"a VTK XML file", "<VTKFile", ".vtu .vts .vtp .vtm .pvtu", export_it},
         {"a Gambit neutral file", "GAMBIT NEUTRAL", ".neu", export_it},
         {"a Tecplot file", "#!TDV", ".plt .tec .szplt", export_it},
         {"a Nastran file", "BEGIN BULK", ".nas .bdf", convert_it},
         {"an I-DEAS universal file", "", ".unv", convert_it},
         {"a Medit mesh", "MeshVersionFormatted", ".mesh .meshb", convert_it},
         {"an Abaqus file", "*Heading", ".inp", export_it},
         {"an AFLR3 grid", "", ".ugrid", export_it},
         {"an Exodus, MED or other HDF5 file", "", ".exo .e .med .h5 .hdf5 .xdmf", export_it},
         {"a STAR-CCM+ or Pointwise project", "", ".ccm .sim .pw", export_it},
         {"a triangulated surface", "", ".obj .ply", "Export it as STL or STEP"},
         {"a CAD file", "", ".dxf .dwg .sldprt .prt .catpart .brep .sat .xt .f3d", draw_it},
         {"a table", "", ".csv .xlsx .xls .ods",
          "Name a text table of the body's outline under Geometry/Profile file"}}};

    [[noreturn]] void refuse(const std::filesystem::path &path, const Foreign &format)
    {
      throw InputError(path.string() + ": this is " + std::string(format.name) +
                       ", which mdgice does not read as a mesh. " + std::string(format.remedy) +
                       ".");
    }

    /// A mark outranks an extension.
    void refuse_if_foreign(const std::filesystem::path &path, const std::string &head)
    {
      for (const bool by_mark : {true, false})
        for (const Foreign &format : foreign_formats)
          if (by_mark ? !format.mark.empty() && head.find(format.mark) != std::string::npos
                      : is_among(extension_of(path), format.extensions))
            refuse(path, format);
    }
  } // namespace

  bool is_surface_file(const std::filesystem::path &path)
  {
    return is_among(extension_of(path), ".step .stp .iges .igs .stl");
  }

  RawMesh read_mesh_file(const std::filesystem::path &path, const Meshing meshing)
  {
    constexpr int script_seconds = 60;
    const std::string extension = extension_of(path);
    if (extension == ".geo")
      return read_geo(path, script_seconds, meshing);

    if (is_surface_file(path))
      return extension == ".stl" ? read_stl(path) : read_cad(path, meshing);

    const std::string head = read_head(path);
    const auto has = [&](const char *mark) { return head.find(mark) != std::string::npos; };
    const std::string_view text = trim(head);
    // Fluent's sections are numbered lists, such as (0 "comment") or (2 2).
    if (text.size() > 1 && text[0] == '(' && text[1] >= '0' && text[1] <= '9')
      refuse(path, fluent);
    if (has("ADF Database") || (extension == ".cgns" && has("\x89HDF")))
      return read_cgns(path);
    if (extension == ".su2")
      return read_su2(path);
    if (has("$MeshFormat"))
      return read_msh(path);
    refuse_if_foreign(path, head);
    if (is_among(extension, ".msh .msh2 .msh4"))
      return read_msh(path);
    if (has("NDIME"))
      return read_su2(path);
    // A Plot3D file starts with a small whole number, as text or as four or eight bytes.
    if (is_among(extension, ".g .x .xy .xyz .p2d .p3d .p2dfmt .p3dfmt .plot3d .fmt .grd") ||
        head.find('\0') < 4 || (!text.empty() && text[0] >= '1' && text[0] <= '9'))
      return read_plot3d(path);
    throw InputError("The mesh file " + quote(path.string()) + " is of no known format. Give a " +
                     "Gmsh (.msh, .geo), SU2, CGNS or Plot3D file.");
  }
} // namespace mdgice::internal
