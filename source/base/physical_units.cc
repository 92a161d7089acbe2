#include <mdgice/base/errors.h>
#include <mdgice/base/physical_units.h>
#include <mdgice/base/text.h>
#include <mdgice/base/unicode.h>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace mdgice::internal
{
  namespace
  {
    constexpr std::size_t npos = std::string_view::npos;

    /// Of length, mass, time, temperature and angle.
    using Powers = std::array<int, 5>;
    constexpr Powers length = {{1, 0, 0, 0, 0}};
    constexpr Powers mass = {{0, 1, 0, 0, 0}};
    constexpr Powers duration = {{0, 0, 1, 0, 0}};
    constexpr Powers temperature = {{0, 0, 0, 1, 0}};
    constexpr Powers angle = {{0, 0, 0, 0, 1}};
    constexpr Powers speed = {{1, 0, -1, 0, 0}};
    constexpr Powers force = {{1, 1, -2, 0, 0}};
    constexpr Powers energy = {{2, 1, -2, 0, 0}};
    constexpr Powers power = {{2, 1, -3, 0, 0}};
    constexpr Powers pressure = {{-1, 1, -2, 0, 0}};
    constexpr Powers viscosity = {{-1, 1, -1, 0, 0}};

    struct MeasureName
    {
      Measure measure;
      Powers powers;
      const char *name;
      const char *standard;
      const char *others;
    };

    constexpr std::array<MeasureName, 13> measures = {{
        {Measure::fraction, {}, "a fraction", "", "%"},
        {Measure::length, length, "a length", "m", "mm, cm, km, in or ft"},
        {Measure::per_length, {{-1, 0, 0, 0, 0}}, "a number per length", "/m", "/cm or /ft"},
        {Measure::time, duration, "a time", "s", "ms, min or h"},
        {Measure::speed, speed, "a speed", "m/s", "km/s, km/h or ft/s"},
        {Measure::density, {{-3, 1, 0, 0, 0}}, "a density", "kg/m3", "g/cm3, slug/ft3 or lb/ft3"},
        {Measure::pressure, pressure, "a pressure", "Pa", "kPa, MPa, bar, atm, Torr, psi or psf"},
        {Measure::temperature, temperature, "a temperature", "K", "C, R or F"},
        {Measure::angle, angle, "an angle", "deg", "rad"},
        {Measure::viscosity, viscosity, "a dynamic viscosity", "Pa s", "uPa s, cP or slug/(ft s)"},
        {Measure::gas_constant,
         {{2, 0, -2, -1, 0}},
         "a gas constant per mass",
         "J/(kg K)",
         "kJ/(kg K) or ft lbf/(slug R)"},
        {Measure::mass_flux,
         {{-2, 1, -1, 0, 0}},
         "a mass flux",
         "kg/(m2 s)",
         "g/(cm2 s) or lb/(ft2 s)"},
        {Measure::heat_flux,
         {{0, 1, -3, 0, 0}},
         "a heat flux",
         "W/m2",
         "kW/m2, W/cm2 or Btu/(ft2 s)"},
    }};

    const MeasureName &name_of(const Measure measure)
    {
      return *std::find_if(measures.begin(), measures.end(),
                           [&](const MeasureName &name) { return name.measure == measure; });
    }

    constexpr double inch = 0.0254;
    constexpr double foot = 12 * inch;
    constexpr double pound = 0.45359237;
    constexpr double pound_force = 9.80665 * pound;
    constexpr double rankine = 5. / 9;

    struct Symbol
    {
      /// With spaces between them.
      const char *spellings;
      Powers powers;
      double factor;
      double offset = 0;
    };

    constexpr std::array<Symbol, 52> symbols = {{
        {"m metre metres meter meters", length, 1},
        {"km kilometre kilometres kilometer kilometers", length, 1e3},
        {"cm centimetre centimetres centimeter centimeters", length, 1e-2},
        {"mm millimetre millimetres millimeter millimeters", length, 1e-3},
        {"um micron microns micrometre micrometres micrometer micrometers", length, 1e-6},
        {"in inch inches", length, inch},
        {"ft foot feet", length, foot},
        {"kft", length, 1e3 * foot},
        {"kg", mass, 1},
        {"g", mass, 1e-3},
        {"lb lbm", mass, pound},
        {"slug slugs", mass, pound_force / foot},
        {"s sec secs second seconds", duration, 1},
        {"ms", duration, 1e-3},
        {"min minute minutes", duration, 60},
        {"h hr hour hours", duration, 3600},
        {"K degK kelvin", temperature, 1},
        {"C degC celsius", temperature, 1, 273.15},
        {"R degR rankine", temperature, rankine},
        {"F degF fahrenheit", temperature, rankine, 459.67 * rankine},
        {"deg degs", angle, 1},
        {"rad radian radians", angle, 180 / M_PI},
        {"% percent", {}, 1e-2},
        {"mps", speed, 1},
        {"fps", speed, foot},
        {"kph kmh", speed, 1 / 3.6},
        {"kt kts kn knot knots", speed, 1852. / 3600},
        {"mph", speed, 5280 * foot / 3600},
        {"N", force, 1},
        {"lbf", force, pound_force},
        {"J", energy, 1},
        {"kJ", energy, 1e3},
        {"Btu BTU", energy, 1055.056},
        {"W", power, 1},
        {"kW", power, 1e3},
        {"MW", power, 1e6},
        {"Pa pascal pascals", pressure, 1},
        {"uPa", pressure, 1e-6},
        {"mPa", pressure, 1e-3},
        {"hPa mbar", pressure, 1e2},
        {"kPa", pressure, 1e3},
        {"MPa", pressure, 1e6},
        {"bar", pressure, 1e5},
        {"atm", pressure, 101325},
        {"Torr mmHg", pressure, 101325. / 760},
        {"mTorr", pressure, 101.325 / 760},
        {"psi psia", pressure, pound_force / (inch * inch)},
        {"psf psfa", pressure, pound_force / (foot * foot)},
        {"P poise", viscosity, 0.1},
        {"cP centipoise", viscosity, 1e-3},
        {"uP micropoise", viscosity, 1e-7},
        {"million", {}, 1e6},
    }};

    /// Capitals matter only where they tell two units apart, as in mPa and MPa.
    const Symbol *find_symbol(const std::string_view word)
    {
      std::vector<const Symbol *> alike;
      for (const Symbol &symbol : symbols)
        for (const std::string_view spelling : split(symbol.spellings, " "))
          if (spelling == word)
            return &symbol;
          else if (spelling.size() == word.size() && lower_case(spelling) == lower_case(word))
            alike.push_back(&symbol);
      return alike.size() == 1 ? alike[0] : nullptr;
    }

    bool is_digit(const char character)
    {
      return character >= '0' && character <= '9';
    }

    /// In ASCII, with spaces between the factors and no sign before a power.
    std::string plain_spelling(const std::string_view text)
    {
      using Replacement = std::pair<std::string_view, std::string_view>;
      std::string plain = " " + with_ascii_forms(text) + " ";
      for (const auto &[from, to] : std::initializer_list<Replacement>{
               {"\u00B5", "u"}, {"\u03BC", "u"},    {"\u00B0", "deg"}, {"\u00BA", "deg"},
               {"\u00B9", "1"}, {"\u00B2", "2"},    {"\u00B3", "3"},   {"\u207B", "-"},
               {"\u00B7", " "}, {"**", ""},         {"^", ""},         {"*", " "},
               {".", " "},      {"(", " "},         {")", " "},        {"\t", " "},
               {" per ", "/"},  {"degrees", "deg"}, {"degree", "deg"}, {"deg ", "deg"}})
        boost::replace_all(plain, from, to);
      // A hyphen is a product, as in "kg-K", unless it starts a power.
      for (std::size_t i = 0; i + 1 < plain.size(); ++i)
        if (plain[i] == '-' && !is_digit(plain[i + 1]))
          plain[i] = ' ';
      return plain;
    }

    struct Product
    {
      /// By a word such as "m3" to the power `sign`. Returns whether it is a unit.
      bool multiply(std::string_view word, int sign)
      {
        if (word.empty() || word == "1")
          return true;
        if (is_digit(word.back()))
        {
          sign *= word.back() - '0';
          word.remove_suffix(1);
          if (word.size() > 1 && word.back() == '-')
          {
            sign = -sign;
            word.remove_suffix(1);
          }
        }
        const Symbol *symbol = word.find_first_of("-_") == npos ? find_symbol(word) : nullptr;
        if (symbol == nullptr)
          return false;
        for (std::size_t i = 0; i < powers.size(); ++i)
          powers[i] += sign * symbol->powers[i];
        factor *= std::pow(symbol->factor, sign);
        // Within a product, a degree Celsius is a difference.
        offset = ++n_symbols == 1 ? symbol->offset : 0;
        return true;
      }

      Powers powers = {};
      double factor = 1;
      double offset = 0;
      int n_symbols = 0;
    };
  } // namespace

  double PhysicalUnit::to_standard(const double value) const
  {
    const double standard = factor * value + offset;
    if (factor == 1 && offset == 0)
      return standard;
    constexpr int digits = std::numeric_limits<double>::digits10;
    return try_parse_number(fmt::format("{:.{}g}", standard, digits)).value_or(standard);
  }

  LengthUnit length_unit(const std::string_view symbol)
  {
    return length_unit(is_among(symbol, "cm mm in ft") ? find_symbol(symbol)->factor : 1);
  }

  LengthUnit length_unit(const double metres)
  {
    for (const char *symbol : {"cm", "mm", "in", "ft"})
      if (find_symbol(symbol)->factor == metres)
        return {symbol, metres};
    return {"m", 1};
  }

  std::optional<PhysicalUnit> find_unit(const std::string_view text)
  {
    constexpr std::size_t longest_unit = 60;
    if (text.size() > longest_unit)
      return {};
    // All that follows a slash divides, as in "J/kg K".
    const std::string plain = plain_spelling(text);
    const std::vector<std::string_view> parts = split(plain, "/");
    Product product;
    for (std::size_t part = 0; part < parts.size(); ++part)
    {
      if (part > 0 && trim(parts[part]).empty())
        return {};
      for (const std::string_view word : split(parts[part], " "))
        if (!product.multiply(word, part == 0 ? 1 : -1))
          return {};
    }
    if (product.n_symbols == 0)
      return {};
    PhysicalUnit unit{Measure::none, product.factor, product.offset};
    for (const MeasureName &name : measures)
      if (name.powers == product.powers)
        unit.measure = name.measure;
    return unit;
  }

  PhysicalUnit read_unit(const std::string_view text, const Measure measure,
                         const std::string &place)
  {
    if (measure == Measure::none)
      throw InputError(place + ": " + quote(text) +
                       " follows the number. Give the number alone, with no unit or formula.");
    const std::optional<PhysicalUnit> unit = find_unit(text);
    if (unit && unit->measure == measure)
      return *unit;
    const MeasureName &wanted = name_of(measure);
    const std::string fault =
        !unit || unit->measure == Measure::none
            ? " is not a known unit of "
            : " measures " + std::string(name_of(unit->measure).name) + ", not ";
    throw InputError(place + ": " + quote(text) + fault + wanted.name + ". Use " +
                     (measure == Measure::fraction ? "no unit" : wanted.standard) + ", or " +
                     wanted.others + ".");
  }

  std::string standard_unit(const Measure measure)
  {
    return measure == Measure::none ? "" : name_of(measure).standard;
  }

  std::string_view unit_suffix(std::string_view text)
  {
    constexpr std::size_t longest_number = 40;
    text = trim(text);
    if (try_parse_number(text))
      return {};
    for (std::size_t size = std::min(text.size(), longest_number); size > 0; --size)
      if (try_parse_number(text.substr(0, size)))
      {
        // What goes on like a number, as in "376,930" or "1 000", has a better message elsewhere.
        const std::string_view rest = trim(text.substr(size));
        const bool is_numeric = is_digit(rest[0]) || rest.find_first_of(",.'_") == 0;
        return is_numeric && rest.substr(0, 2) != "1/" ? "" : rest;
      }
    return {};
  }

  double parse_measured(std::string_view text, const Measure measure, const std::string &place)
  {
    text = trim(text);
    const std::string_view unit = unit_suffix(text);
    if (unit.empty() || measure == Measure::none)
      return parse_number(text, place);
    const double value = parse_number(text.substr(0, text.size() - unit.size()), place);
    return read_unit(unit, measure, place).to_standard(value);
  }
} // namespace mdgice::internal
