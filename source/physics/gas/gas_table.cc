#include <mdgice/base/errors.h>
#include <mdgice/base/text.h>
#include <mdgice/physics/gas/gas_table.h>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace mdgice::internal
{
  namespace
  {
    constexpr int n_properties = 4;

    /// Hands out the lines of a table, less comments, as lists of positive numbers.
    class TableReader
    {
    public:
      TableReader(const std::string_view text, const std::string &name)
          : lines(split(text, "\n"))
          , name(name)
      {
      }

      /// The next line must be the `keyword`, if there is one, and `count` numbers.
      std::vector<double> read(const std::string &keyword, const std::size_t count,
                               const char *expected)
      {
        std::vector<std::string_view> words = next_words();
        if (words.empty())
          throw InputError(name + ": the gas table ends early. It lacks " + expected + ".");
        const std::size_t first = keyword.empty() ? 0 : 1;
        std::vector<double> numbers;
        for (std::size_t i = first; i < words.size(); ++i)
          numbers.push_back(try_parse_number(words[i]).value_or(0));
        if ((first == 1 && name_key(words[0]) != keyword) || numbers.size() != count ||
            *std::min_element(numbers.begin(), numbers.end()) <= 0)
          refuse(std::string("expected ") + expected + ", with positive numbers.");
        return numbers;
      }

      GridAxis read_axis(const std::string &keyword, const char *expected)
      {
        const std::vector<double> numbers = read(keyword, 3, expected);
        if (numbers[0] >= numbers[1] || numbers[2] < 2 || numbers[2] != std::round(numbers[2]))
          refuse("give the least value, the greatest, and a count of 2 or more.");
        if (numbers[2] > static_cast<double>(lines.size()))
          refuse("the count exceeds the number of rows. Check that the file is whole.");
        return {std::log(numbers[0]), std::log(numbers[1]), static_cast<int>(numbers[2])};
      }

      void require_end()
      {
        if (!next_words().empty())
          refuse("there are more rows than densities times energies. Check both counts.");
      }

      [[noreturn]] void refuse(const std::string &message) const
      {
        throw InputError(name + ", line " + std::to_string(n_read) + ": " + message);
      }

    private:
      std::vector<std::string_view> next_words()
      {
        std::vector<std::string_view> words;
        while (words.empty() && n_read < lines.size())
        {
          const std::string_view line = lines[n_read++];
          words = split(line.substr(0, line.find('#')), " \t,;");
          words.erase(std::remove(words.begin(), words.end(), ""), words.end());
        }
        return words;
      }

      std::vector<std::string_view> lines;
      const std::string &name;
      std::size_t n_read = 0;
    };
  } // namespace

  GasTable::GasTable(const std::string_view text, std::string name)
      : label(std::move(name))
  {
    TableReader reader(text, label);
    log_densities = reader.read_axis("densities", "\"densities LEAST GREATEST COUNT\"");
    log_energies = reader.read_axis("energies", "\"energies LEAST GREATEST COUNT\"");
    const std::vector<double> trusted =
        reader.read("temperatures", 2, "\"temperatures LEAST GREATEST\"");
    if (trusted[0] >= trusted[1])
      reader.refuse("give the least temperature first.");
    temperatures = {{trusted[0], trusted[1]}};

    std::array<std::vector<double>, n_properties> columns;
    for (int i = 0; i < log_densities.count; ++i)
      for (int j = 0; j < log_energies.count; ++j)
      {
        const std::vector<double> row = reader.read(
            "", n_properties, "a row of temperature, pressure, viscosity and conductivity");
        for (int property = 0; property < n_properties; ++property)
          columns[property].push_back(std::log(row[property]));
      }
    reader.require_end();
    for (const std::vector<double> &column : columns)
      logarithms.emplace_back(log_densities, log_energies, column);
    check_stability();
  }

  void GasTable::check_stability() const
  {
    for (int i = 0; i + 1 < log_densities.count; ++i)
      for (int j = 0; j + 1 < log_energies.count; ++j)
      {
        const double x = log_densities.first + (i + 0.5) * log_densities.step();
        const double y = log_energies.first + (j + 0.5) * log_energies.step();
        const std::array<double, 2> p = logarithms[pressure](x, y).slope;
        const std::array<double, 2> t = logarithms[temperature](x, y).slope;
        if (t[1] > 0 && p[0] * t[1] > p[1] * t[0] && sound_speed(std::exp(x), std::exp(y)) > 0)
          continue;
        std::ostringstream message;
        message << label << ": near " << std::exp(x) << " kg/m3 and " << std::exp(y)
                << " J/kg the temperature does not rise with the energy, or the pressure with the "
                   "density. Check that the energy varies fastest, and that its steps are fine.";
        throw InputError(message.str());
      }
  }

  bool GasTable::covers(const double density, const double energy) const
  {
    const auto spans = [](const GridAxis &axis, const double value)
    { return std::log(value) >= axis.first && std::log(value) <= axis.last; };
    const double kelvin = (*this)(temperature, density, energy).value;
    return spans(log_densities, density) && spans(log_energies, energy) &&
           kelvin >= temperatures[0] && kelvin <= temperatures[1];
  }

  std::string GasTable::range() const
  {
    std::ostringstream text;
    text << temperatures[0] << " to " << temperatures[1] << " K, " << std::exp(log_densities.first)
         << " to " << std::exp(log_densities.last) << " kg/m3 and " << std::exp(log_energies.first)
         << " to " << std::exp(log_energies.last) << " J/kg";
    return text.str();
  }
} // namespace mdgice::internal
