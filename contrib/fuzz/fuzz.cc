// Feeds damaged copies of sample files to the readers of cases, tables and meshes. A reader may
// accept a file or throw InputError; anything else is a finding, and so is a hang.
#include <mdgice/app/input/case.h>
#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/flight/trajectory_table.h>
#include <mdgice/mesh/curving.h>

#include <sys/time.h>
#include <sys/times.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <iostream>
#include <random>
#include <sstream>

namespace
{
  namespace fs = std::filesystem;
  using namespace mdgice;
  using namespace mdgice::internal;

  /// Of processor time, so that a busy machine makes no finding. The sandbox has its own limit.
  constexpr itimerval hang_time = {{0, 0}, {60, 0}};

  class Mutator
  {
  public:
    explicit Mutator(const unsigned int seed)
        : generator(seed)
    {
    }

    std::string operator()(std::string text)
    {
      do
        text = mutate(text);
      while (below(2) == 0);
      return text;
    }

  private:
    std::size_t below(const std::size_t n) { return generator() % std::max<std::size_t>(n, 1); }

    /// Where one of the pieces between `separators` starts, and its length.
    std::pair<std::size_t, std::size_t> piece(const std::string &text, const char *separators)
    {
      const std::size_t start = text.find_last_of(separators, below(text.size())) + 1;
      return {start, std::min(text.find_first_of(separators, start), text.size()) - start};
    }

    /// A count or an index of a binary file, in either byte order.
    std::string binary_integer()
    {
      const std::array<std::uint32_t, 8> values = {{0, 1, 2, 3, 20, 1000, 0x7FFFFFFF, 0xFFFFFFFF}};
      const std::uint32_t value = values[below(values.size())];
      std::string bytes(sizeof(value), ' ');
      std::memcpy(bytes.data(), &value, sizeof(value));
      return below(2) == 0 ? bytes : std::string(bytes.rbegin(), bytes.rend());
    }

    std::string mutate(std::string text)
    {
      static const std::vector<std::string> words = {
          "",           "0",      "1",     "2",       "-1",      "1e-300", "1e300", "nan",
          "1,5",        "0.1",    "0.999", "1e9",     "\\",      "\"",     "#",     ";",
          "2147483648", "target", "end",   "=",       "\n",      "\xFF",   "1e-9",  "45",
          "80",         "20",     "cone",  "burgers", "regular", "true",   "$Nodes"};
      const char *between_words = " \t\n,;=";
      const auto [word, word_length] = piece(text, between_words);
      const auto [line, line_length] = piece(text, "\n");
      const auto [other, other_length] = piece(text, between_words);
      switch (below(11))
      {
      case 0:
        return text.substr(0, below(text.size()));
      case 1:
        return text.replace(below(text.size()), 1, 1, static_cast<char>(below(256)));
      case 2:
        return text.erase(line, line_length + 1);
      case 3:
        return text.insert(piece(text, "\n").first, text.substr(line, line_length) + "\n");
      case 4:
        return text.replace(word, word_length, text.substr(other, other_length));
      case 5:
        return text.insert(word, words[below(words.size())]);
      case 6:
      case 7:
        if (const auto value = try_parse_number(text.substr(word, word_length)))
          return text.replace(word, word_length,
                              number_text(*value * std::normal_distribution(1., 2.)(generator)));
        return text;
      case 8:
        return text.replace(below(text.size()) / 4 * 4, 4, binary_integer());
      default:
        return text.replace(word, word_length, words[below(words.size())]);
      }
    }

    std::mt19937 generator;
  };

  /// The comments say what was understood, in whichever units were typed.
  std::string without_comments(const std::string &parameters)
  {
    std::istringstream lines(parameters);
    std::string entries;
    for (std::string line; std::getline(lines, line);)
      if (line.rfind('#', 0) != 0)
        entries += line + '\n';
    return entries;
  }

  /// A case that reads `file`. Its name says what it holds.
  std::string case_around(const fs::path &file)
  {
    const std::string name = file.filename().string();
    const std::string flow = "\nset Flow/Mach number = 8\nset Flow/Reynolds number = 1e5\n"
                             "set Flow/Temperature = 200\n";
    if (file.stem() == "wall")
      return "set Geometry/Body = sphere\nset Wall/Temperature file = " + name + flow;
    const bool is_table = file.extension() == ".csv";
    return (is_table ? "set Geometry/Profile file = " : "set Geometry/Mesh file = ") + name + flow +
           "set Wall/Temperature = 300\n" +
           (is_table || file.stem() == "nose" ? "set Geometry/Axisymmetric = true\n" : "");
  }

  /// Reads `file` as the program would, as far as the first mesh.
  void read(const fs::path &file)
  {
    if (file.stem() == "trajectory")
    {
      thin_trajectory(read_trajectory(read_text_file(file, "table", 1'000'000), file.string()),
                      0.01);
      return;
    }
    const std::vector<Assignment> assignments =
        file.extension() == ".prm" ? read_case_file(file) : read_case_text(case_around(file), file);
    const auto parameters_of = [](const auto &result)
    { return without_comments(result.parameters); };
    const auto any_case = make_case(assignments, file);
    const std::string parameters = std::visit(parameters_of, any_case);
    if (std::visit(parameters_of, make_case(read_case_text(parameters, file), file)) != parameters)
      throw std::logic_error("The recorded parameters read back as another case.");
    std::visit(
        [](const auto &result)
        {
          if (result.geometry.domain.cells.size() < 2000)
            initial_nodes(Mesh(result.geometry.domain, 2));
        },
        any_case);
  }

  /// The sandbox's included, so that a busy machine does not shorten the fuzzing.
  double processor_seconds()
  {
    tms ticks = {};
    times(&ticks);
    return double(ticks.tms_utime + ticks.tms_stime + ticks.tms_cutime + ticks.tms_cstime) /
           double(sysconf(_SC_CLK_TCK));
  }

  /// Leaves the file that causes a finding in `folder`, and each that crashes the sandbox.
  void fuzz(const fs::path &sample, const fs::path &folder, const double seconds, Mutator &mutator)
  {
    read(sample);
    const std::string original = read_bytes(sample, "sample", 1'000'000);
    const fs::path file = folder / sample.filename();
    const double end = processor_seconds() + seconds;
    int n_accepted = 0;
    int n_refused = 0;
    int n_contained = 0;
    std::cout << file.string() << ": " << std::flush;
    while (processor_seconds() < end)
    {
      std::ofstream(file, std::ios::binary) << mutator(original);
      setitimer(ITIMER_PROF, &hang_time, nullptr);
      try
      {
        read(file);
        ++n_accepted;
      }
      catch (const InputError &error)
      {
        ++n_refused;
        if (std::strstr(error.what(), " crashed on ") != nullptr)
          fs::copy_file(
              file, folder / (std::to_string(++n_contained) + "-" + sample.filename().string()));
      }
    }
    fs::remove(file);
    std::cout << n_accepted << " accepted, " << n_refused << " refused, " << n_contained
              << " of them after a crash in the sandbox\n";
  }
} // namespace

int main(const int argc, const char *const *argv)
{
  if (argc < 4)
  {
    std::cerr << "Usage: fuzz SECONDS SEED SAMPLE...\nThe CPU seconds are for each sample: a case "
                 "(.prm), trajectory.csv, wall.csv, a profile (any other .csv), or a mesh or a CAD "
                 "file.\n";
    return 2;
  }
  try
  {
    const double seconds = parse_number(argv[1], "SECONDS");
    Mutator mutator(static_cast<unsigned int>(std::abs(parse_number(argv[2], "SEED"))));
    const fs::path folder = fs::temp_directory_path() / ("mdgice-fuzz-" + std::to_string(getpid()));
    fs::create_directory(folder);
    for (int i = 3; i < argc; ++i)
      fuzz(argv[i], folder, seconds, mutator);
    if (fs::is_empty(folder))
      fs::remove(folder);
    return 0;
  }
  catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
