#include <mdgice/app/input/entries.h>

namespace mdgice::internal
{
  namespace
  {
    std::string table_cell(const std::string &text)
    {
      std::string cell;
      for (const char character : text)
        cell += character == '|' ? std::string("\\|") : std::string(1, character);
      return " " + cell + " |";
    }
  } // namespace

  Entry solver_entry(const StageOption &option)
  {
    Entry entry;
    entry.section = "Solver";
    entry.name = option.name;
    entry.description = option.description;
    entry.choices = option.choices;
    entry.minimum = option.minimum;
    entry.maximum = option.maximum;
    if (!option.choices.empty())
      entry.type = Entry::Type::choice;
    else
      entry.type = option.is_integer ? Entry::Type::integer : Entry::Type::number;

    const std::string gain = option.get(default_stage(StepStrategy::gain));
    const std::string rollback = option.get(default_stage(StepStrategy::rollback));
    if (gain == rollback || option.name == "Strategy")
      entry.default_value = entry.canonical(gain, option.name);
    else
      entry.description +=
          " By default " + gain + " under the strategy gain, and " + rollback + " under rollback.";
    return entry;
  }

  std::string parameter_manual()
  {
    std::string page =
        "# Parameters\n\n"
        "Every entry of a case file. [A first case](first-case.md#syntax) has the syntax. An entry "
        "with no "
        "default here is\nunset, or follows from others as its description says. A number is in "
        "the unit given here,\nunless another follows it, as in `25 mm`.\n\n"
        "The program writes this page: "
        "`build/mdgice --print-parameters --markdown > doc/parameters.md`.\n";
    page += "\n" + usual_entries() + "\n";
    std::string section;
    for (const Entry &entry : case_entries())
    {
      const std::string title = entry.section + (entry.is_for_experts ? ", for experts" : "");
      if (title != section)
        page += "\n## " + title + "\n\n" +
                (entry.is_for_experts ? experts_note + std::string("\n\n") : "") +
                "| Entry | Default | Values | Meaning |\n|---|---|---|---|\n";
      section = title;
      page += "|" + table_cell("`" + entry.name + "`") + table_cell(entry.default_value) +
              table_cell(entry.accepted()) + table_cell(entry.description) + "\n";
    }
    return page;
  }
} // namespace mdgice::internal
