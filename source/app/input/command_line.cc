#include <mdgice/app/input/command_line.h>
#include <mdgice/app/input/entries.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>

#include <boost/program_options.hpp>

#include <unistd.h>

#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    namespace po = boost::program_options;
    using Words = std::vector<std::string>;

    po::options_description visible_options()
    {
      const auto word = [](const char *name) { return po::value<std::string>()->value_name(name); };
      const auto words = [](const char *name) { return po::value<Words>()->value_name(name); };
      po::options_description options("Options", 80);
      auto add = options.add_options();
      add("output,o", word("DIR"), "the folder for results; by default output/CASE");
      add("set", words("ENTRY=VALUE"),
          "override an entry, as in \"Flow/Mach number=8\"; repeatable");
      add("threads", word("N"), "use N threads on each rank; by default all cores");
      add("scratch", word("DIR"), "keep the linear solver's factor on disk, in this folder");
      add("check", "validate the case, print its size, and solve nothing");
      add("restart", "continue from the checkpoint in the output folder");
      add("restart-from", word("DIR"), "continue from the checkpoint in another folder");
      add("overwrite", "replace another case's results in the output folder");
      add("sweep", words("ENTRY=LIST"),
          "solve for each value, as in \"Flow/Mach number=6,8,10\"; several lists vary together");
      add("verbose,v", "print every iteration");
      add("print-parameters", "print a case file with every entry and its meaning");
      add("markdown", "with --print-parameters: print them as tables");
      add("version", "print the version");
      add("help,h", "print this text");
      return options;
    }

    po::variables_map read_options(const Words &arguments)
    {
      po::options_description options = visible_options();
      Words names;
      for (const auto &option : options.options())
        names.push_back("--" + option->long_name());
      options.add_options()("case", po::value<Words>());
      po::positional_options_description positional;
      positional.add("case", -1);

      // Abbreviations would break as soon as a new option shared one.
      const int style =
          po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
      po::variables_map values;
      try
      {
        po::store(po::command_line_parser(arguments)
                      .options(options)
                      .positional(positional)
                      .style(style)
                      .run(),
                  values);
      }
      catch (const po::unknown_option &error)
      {
        const std::string given = error.get_option_name();
        const std::string name = given.substr(0, given.find('='));
        const std::string hint = suggestion(name, names);
        throw InputError("There is no option " + quote(name) + "." +
                         (hint.empty() ? " \"mdgice --help\" lists all." : hint));
      }
      catch (const po::error &error)
      {
        throw InputError(std::string("On the command line, ") + error.what() +
                         ". \"mdgice --help\" lists all options.");
      }
      return values;
    }

    CommandLine::Action read_action(const po::variables_map &values)
    {
      using Action = CommandLine::Action;
      if (values.count("help") > 0)
        return Action::help;
      if (values.count("version") > 0)
        return Action::version;
      if (values.count("print-parameters") > 0)
        return values.count("markdown") > 0 ? Action::print_manual : Action::print_parameters;
      if (values.count("markdown") > 0)
        throw InputError("--markdown goes with --print-parameters.");
      if (values.count("case") == 0)
        throw InputError(
            "Name a case file: mdgice CASE.prm. \"mdgice --help\" shows a whole case.");
      return values.count("check") > 0 ? Action::check : Action::solve;
    }

    Words list(const po::variables_map &values, const std::string &name)
    {
      return values.count(name) > 0 ? values[name].as<Words>() : Words();
    }

    std::filesystem::path folder(const po::variables_map &values, const std::string &name,
                                 const std::filesystem::path &fallback)
    {
      if (values.count(name) == 0)
        return fallback;
      const auto &path = values[name].as<std::string>();
      if (path.empty() || path.rfind("--", 0) == 0)
        throw InputError("--" + name + " needs the name of a folder.");
      return path;
    }

    std::string scratch_folder(const po::variables_map &values)
    {
      // MUMPS takes no longer name.
      constexpr std::size_t longest = 255;
      std::string path = folder(values, "scratch", {}).string();
      if (std::error_code error;
          !path.empty() && (path.size() > longest || !std::filesystem::is_directory(path, error) ||
                            access(path.c_str(), W_OK) != 0))
        throw InputError("--scratch names " + quote(path) +
                         ". Give a folder that exists and can be written to, in up to 255 bytes.");
      return path;
    }
  } // namespace

  CommandLine parse_command_line(const Words &arguments)
  {
    const po::variables_map values = read_options(arguments);
    CommandLine command;
    command.action = read_action(values);
    for (const std::string &argument : list(values, "set"))
      command.overrides.push_back(read_argument("--set", argument));
    for (const std::string &argument : list(values, "sweep"))
      command.sweeps.push_back(read_argument("--sweep", argument));

    const Words files = list(values, "case");
    if (files.size() > 1)
      throw InputError("There are two case files, " + quote(files[0]) + " and " + quote(files[1]) +
                       ". Name one, and put quotes around arguments that hold spaces.");
    if (!files.empty())
      command.case_file = files[0];

    command.run.show_progress = true;
    command.run.folder = folder(values, "output", "output" / command.case_file.stem());
    command.run.restart_from = folder(values, "restart-from", {});
    command.run.restart = values.count("restart") > 0;
    command.run.overwrite = values.count("overwrite") > 0;
    command.run.verbose = values.count("verbose") > 0;
    command.run.resources.scratch_folder = scratch_folder(values);
    if (values.count("threads") > 0)
    {
      const Entry threads{"", "", Entry::Type::integer, "1", "", {}, 1, 4096};
      command.run.threads =
          std::stoi(threads.canonical(values["threads"].as<std::string>(), "--threads"));
    }
    return command;
  }

  std::string help_text()
  {
    std::ostringstream text;
    text << R"(Usage: mdgice CASE.prm [OPTIONS]
       mpirun -n RANKS mdgice CASE.prm [OPTIONS]
       mdgice --help | --version | --print-parameters

Predicts the heating of a blunt body in hypersonic flow. A whole case file:

  subsection Geometry
    set Body = cylinder           # or sphere, wedge, cone; or give a Mesh file
  end
  subsection Flow
    set Mach number     = 17.6
    set Reynolds number = 376930  # on the nose radius
    set Temperature     = 293.15  # K
  end
  subsection Wall
    set Temperature = 732.875     # K
  end

)" << visible_options()
         << R"(
Exit status:
  0  solved, and all checks passed
  2  bad input; nothing was computed
  3  not converged, not trustworthy or interrupted; all output was written
  1  anything else
)";
    return text.str();
  }
} // namespace mdgice::internal
