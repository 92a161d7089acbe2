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

  Expansion GasTable::operator()(const Property property, const double density,
                                 const double energy) const
  {
    const Expansion logarithm = logarithms[property](std::log(density), std::log(energy));
    const double value = std::exp(logarithm.value);
    const auto [x, y] = logarithm.slope;
    const auto [xx, xy, yy] = logarithm.curvature;
    const double per_density = 1 / density;
    const double per_energy = 1 / energy;
    return {value,
            {{value * x * per_density, value * y * per_energy}},
            {{value * (xx + x * (x - 1)) * per_density * per_density,
              value * (xy + x * y) * per_density * per_energy,
              value * (yy + y * (y - 1)) * per_energy * per_energy}}};
  }

  /// a^2 = dp/drho along an isentrope, on which de = p / rho^2 drho.
  double GasTable::sound_speed(const double density, const double energy) const
  {
    const Expansion p = (*this)(pressure, density, energy);
    return std::sqrt(p.slope[0] + p.value / (density * density) * p.slope[1]);
  }

  /// ln p is nearly linear in ln rho, so Newton's method needs no safeguard.
  Expansion GasTable::log_density(const double log_pressure, const double log_energy) const
  {
    constexpr int most_steps = 20;
    constexpr double last_step = 1e-7;
    double root = log_pressure - log_energy;
    Expansion p;
    double step = 1;
    for (int count = 0; count < most_steps && std::abs(step) > last_step; ++count)
    {
      p = logarithms[pressure](root, log_energy);
      step = (log_pressure - p.value) / p.slope[0];
      root += step;
    }
    const auto [xx, xy, yy] = p.curvature;
    const double by_pressure = 1 / (p.slope[0] + xx * step);
    const double by_energy = -(p.slope[1] + xy * step) * by_pressure;
    return {root,
            {{by_pressure, by_energy}},
            {{-xx * by_pressure * by_pressure * by_pressure,
              -(xx * by_energy + xy) * by_pressure * by_pressure,
              -((xx * by_energy + 2 * xy) * by_energy + yy) * by_pressure}}};
  }

  /// Newton's method in the logarithms. A step that does not lower the miss is halved, since the
  /// temperature has plateaus where the gas dissociates.
  GasState<> GasTable::state_at(const double given_pressure, const double given_temperature) const
  {
    constexpr int evaluation_limit = 200;
    constexpr double tolerance = 1e-13;
    std::array<double, 2> point = {{log_densities.last, log_energies.first}};
    std::array<double, 2> step = {};
    double least_miss = INFINITY;
    for (int evaluation = 0; evaluation < evaluation_limit; ++evaluation)
    {
      const std::array<double, 2> trial = {{point[0] + step[0], point[1] + step[1]}};
      const Expansion p = logarithms[pressure](trial[0], trial[1]);
      const Expansion t = logarithms[temperature](trial[0], trial[1]);
      const double p_miss = std::log(given_pressure) - p.value;
      const double t_miss = std::log(given_temperature) - t.value;
      const double miss = std::abs(p_miss) + std::abs(t_miss);
      if (miss < tolerance)
        return {std::exp(trial[0]), std::exp(trial[1])};
      if (!(miss < least_miss))
      {
        step = {{step[0] / 2, step[1] / 2}};
        continue;
      }
      const double determinant = p.slope[0] * t.slope[1] - p.slope[1] * t.slope[0];
      step = {{(p_miss * t.slope[1] - t_miss * p.slope[1]) / determinant,
               (t_miss * p.slope[0] - p_miss * t.slope[0]) / determinant}};
      point = trial;
      least_miss = miss;
    }
    return {NAN, NAN};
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

  std::string gas_name(const Flow &flow)
  {
    return flow.gas.tabulated ? flow.gas.tabulated->table->name() : "perfect";
  }

  Gas tabulated_gas(const std::shared_ptr<const GasTable> &table, const double pressure,
                    const double temperature)
  {
    const auto [density, energy] = table->state_at(pressure, temperature);
    const double sound_speed = table->sound_speed(density, energy);
    const double viscosity = (*table)(GasTable::viscosity, density, energy).value;
    Gas gas;
    gas.gamma = density * sound_speed * sound_speed / pressure;
    gas.tabulated = {table, density, energy, temperature, sound_speed, viscosity};
    return gas;
  }
} // namespace mdgice::internal
