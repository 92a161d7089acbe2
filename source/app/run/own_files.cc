#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/run/own_files.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <fstream>

namespace mdgice::internal
{
  namespace
  {
    namespace fs = std::filesystem;

    /// By the paths of their entries.
    std::map<std::string, fs::path> input_files(const std::string &record)
    {
      std::map<std::string, std::string> values = recorded_values(record);
      std::map<std::string, fs::path> files;
      for (const Entry &entry : case_entries())
        if (entry.type == Entry::Type::file && !values[entry.path()].empty())
          files[entry.path()] = values[entry.path()];
      return files;
    }
  } // namespace

  std::string read_record(const fs::path &file)
  {
    constexpr std::uintmax_t size_limit = 100'000'000;
    if (std::error_code error; !fs::exists(file, error))
      return {};
    const std::string text = read_text_file(file, "file", size_limit);
    return is_parameter_record(text) ? text : "";
  }

  FileNames files_written_by(const std::string &record)
  {
    if (record.empty())
      return {};
    std::map<std::string, std::string> values = recorded_values(record);
    FileNames names = {parameters_name, "summary.json", "report.html"};
    if (!values["Flow/Trajectory file"].empty())
    {
      names.insert({"trajectory.csv", "heat-load.csv", "wall-history.csv"});
      return names;
    }
    names.insert({checkpoint_name, "history.csv", "solution.vtu", "stages.pvd", "stages"});
    if (values["Problem/Equation"] == "burgers")
      names.insert({"line-early.csv", "line-late.csv"});
    else if (values["Problem/Equation"] == "unsteady euler")
      names.insert("line-final.csv");
    else
      names.insert({"surface.csv", "wall.vtu", "shock.csv", "line-stagnation.csv"});
    // A record without this entry is of a release that wrote neither file.
    if (values.count("Turbulence/Model") > 0 && names.count("surface.csv") > 0)
      names.insert({"boundary-layer.csv", "turbulent-surface.csv"});
    if (!values["Output/Gauges file"].empty())
      names.insert("gauges.csv");
    if (!values["Output/Profiles"].empty())
      names.insert("profiles.csv");
    if (!values["Geometry/Mesh file"].empty())
      names.insert("wall-nodes.csv");
    for (const std::string_view line : split(values["Output/Lines"], ";"))
      if (const std::string name(trim(split(line, ":")[0]));
          !name.empty() && name.find('/') == std::string::npos)
        names.insert("line-" + name + ".csv");
    return names;
  }

  FileNames sweep_files(const fs::path &folder)
  {
    const auto has_line = [&](const char *name, const char *start, const char *part)
    {
      std::ifstream file(folder / name);
      for (std::string line; std::getline(file, line);)
        if (line.rfind(start, 0) == 0 && line.find(part) != std::string::npos)
          return true;
      return false;
    };
    FileNames names;
    if (has_line("sweep.csv", "point,", ",status,iterations,seconds"))
      names.insert("sweep.csv");
    for (const char *name : {"report.html", "sweep.html"})
      if (has_line(name, "<section id='sweep'>", ""))
        names.insert(name);
    return names;
  }

  void protect_files(const fs::path &folder, const FileNames &own, const FileNames &earlier,
                     const std::string &record)
  {
    FileNames touched = own;
    touched.insert(earlier.begin(), earlier.end());
    std::error_code error;
    for (const auto &[entry, input] : input_files(record))
      for (const std::string &name : touched)
        if (fs::equivalent(input, folder / name, error))
          throw InputError("The run would destroy " + quote((folder / name).string()) +
                           ", which it reads as its " + entry +
                           ". Choose another folder with --output, or rename that file.");
    for (const std::string &name : own)
      if (earlier.count(name) == 0 && fs::exists(fs::symlink_status(folder / name, error)))
        throw InputError("The run would write over " + quote((folder / name).string()) +
                         ", which no earlier run is known to have written. Choose another folder "
                         "with --output, or move it.");
  }

  std::set<std::string> input_folders(const std::string &record, const fs::path &case_file)
  {
    std::map<std::string, fs::path> files = input_files(record);
    files["the case"] = case_file;
    std::set<std::string> folders;
    for (const auto &[entry, file] : files)
      if (file.is_absolute() && file.parent_path().has_relative_path())
        folders.insert(file.parent_path().string() + '/');
    return folders;
  }
} // namespace mdgice::internal
