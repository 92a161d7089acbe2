#include <mdgice/physics/models.h>
#include <mdgice/physics/wall/wall_table.h>

namespace mdgice::internal
{
  namespace
  {
    void declare(EntryList &list)
    {
      list.number("Temperature", Measure::temperature, {}, 0.1, 1e5,
                  "Of an isothermal wall, in K.");
      list.file("Temperature file", "A table of temperature against the arc length from the nose, "
                                    "or against x. It replaces the Temperature.");
    }

    WallDefinition read(CaseEntries &entries)
    {
      WallDefinition wall;
      const std::string file = "Wall/Temperature file";
      wall.temperature_entry = entries.has(file) ? file : "Wall/Temperature";
      if (entries.has(file))
        wall.table = std::make_shared<WallTable>(
            entries.file_text(file, "table of wall temperatures"), entries.text(file));
      wall.temperature =
          wall.table ? wall.table->at_nose() : entries.number(wall.temperature_entry);
      return wall;
    }
  } // namespace

  WallRegistration isothermal_wall_model()
  {
    return {"isothermal", declare, read};
  }
} // namespace mdgice::internal
