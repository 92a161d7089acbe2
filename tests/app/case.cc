#include <mdgice/app/input/case.h>
#include <mdgice/app/input/case_identity.h>
#include <mdgice/app/input/command_line.h>
#include <mdgice/app/run/progress.h>
#include <mdgice/base/errors.h>

#include <gmock/gmock.h>

#include <random>

namespace
{
  using namespace mdgice;
  using namespace mdgice::internal;
  using testing::HasSubstr;
  using testing::ThrowsMessage;
  using Words = std::vector<std::string>;

  constexpr const char *cylinder = "set Geometry/Body = cylinder\n"
                                   "set Flow/Mach number = 8\n"
                                   "set Flow/Reynolds number = 1e6\n"
                                   "set Flow/Temperature = 200\n"
                                   "set Wall/Temperature = 500\n"
                                   "set Gas/Model = perfect\n";

  Case<2> read(const std::string &text, const Words &overrides = {})
  {
    std::vector<Assignment> assignments = read_case_text(text, "case.prm");
    for (const std::string &argument : overrides)
      assignments.push_back(read_argument("--set", argument));
    return std::get<Case<2>>(make_case(assignments, "case.prm"));
  }

  Flow flow_of(const Case<2> &read_case)
  {
    return read_case.problem->gas_flow(read_case.settings.base)->flow();
  }

  TEST(CaseFile, CommentsMayStandBetweenContinuedLines)
  {
    const auto assignments = read_case_text("subsection A\n"
                                            "  set b = one \\ # first\n"
                                            "    # between\n"
                                            "    two\n"
                                            "  set c = \"run #1\" # \"quoted\"\n"
                                            "end",
                                            "f");
    ASSERT_EQ(assignments.size(), 2);
    EXPECT_EQ(assignments[0].value, "one two");
    EXPECT_EQ(assignments[1].value, "run #1");
    EXPECT_EQ(assignments[1].place, "f, line 5");
  }

  TEST(CaseFile, ProtectedValuesReadBack)
  {
    std::mt19937 generator(1);
    const std::string letters = "a #\\'=;/";
    for (int trial = 0; trial < 2000; ++trial)
    {
      std::string value;
      while (generator() % 6 != 0)
        value += letters[generator() % letters.size()];
      EXPECT_EQ(read_case_text("set a = " + protect_value(value) + " # c", "f").at(0).value, value);
    }
  }

  TEST(CaseFile, SlipsInSyntaxAreNamed)
  {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"Mach number = 5", "Put \"set\""},
        {"subsectoin Flow", "Did you mean \"subsection\""},
        {"set Mach number 5", "has no \"=\""},
        {"end", "closes no subsection"},
        {"subsection Flow\nsubsection Wall", "starts inside \"Flow\""},
        {"subsection Flow\nset a = 1 \\\nend", "Remove the last backslash"},
        {"// note", "starts with #"},
        {"$MeshFormat", "If this is a mesh"},
        {"subsection Flwo\nset a = 1\nend",
         "line 1: there is no subsection \"Flwo\". Did you mean"},
        {"set Flow/Wall temperature = 1", "Did you mean \"Wall/Temperature\""},
        {"set Temperature = 1", "\"Flow/Temperature\" or \"Wall/Temperature\""}};
    for (const auto &slip : cases)
      EXPECT_THAT([&] { read(slip.first); }, ThrowsMessage<InputError>(HasSubstr(slip.second)));
  }

  TEST(Case, ValuesThatDoNotFitAreNamed)
  {
    const std::vector<std::pair<Words, std::string>> cases = {
        {{"Geometry/Body=shpere"}, "Did you mean \"sphere\""},
        {{"Geometry/Body=cone"}, "Half angle is missing"},
        {{"Geometry/Body=profile"}, "Profile file is missing"},
        {{"Geometry/Body=wedge", "Geometry/Half angle=10", "Geometry/Length=0.5"}, "round nose"},
        {{"Geometry/Body=wedge", "Geometry/Half angle=10", "Geometry/Grid=regular"}, "tailored"},
        {{"Geometry/Axisymmetric=true"}, "contradicts the Body"},
        {{"Geometry/Body=sphere", "Geometry/Dimension=2", "Flow/Angle of attack=5"},
         "cannot be axisymmetric"},
        {{"Flow/Direction=-x"}, "The limit is 45"},
        {{"Flow/Direction=0, 0"}, "no usable length"},
        {{"Flow/Direction=1, 0, 1"}, "leaves the plane"},
        {{"Flow/Direction=1,0 0,5"}, "ambiguous"},
        {{"Flow/Mach number=", "Flow/Velocity=7"}, "subsonic"},
        {{"Flow/Reynolds number="}, "or Flow/Density or Flow/Pressure"},
        {{"Flow/Temperature=1"}, "in K"},
        {{"Flow/Mach number=8 K"}, "no unit"},
        {{"Wall/Temperature=2760"}, "equals the total temperature"},
        {{"Gas/Gamma="}, "value is missing"},
        {{"Boundaries/Frozen=roof"}, "boundaries are"},
        {{"Output/Lines=../a: 0, 0, 1, 1"}, "part of a file's"},
        {{"Output/Lines=a: 0, 0, 1"}, "4 coordinates"},
        {{"Output/Lines=a: 1, 1, 1, 1"}, "coincide"},
        {{"Solver/Maximum degree=3.5"}, "whole number"},
        {{"Solver/Minimum degree=5", "Solver/Maximum degree=4"}, "exceeds"},
        {{"Solver/Stages=Mach number = 5"}, "\"Mach number = target\""},
        {{"Solver/Stages=Steps = 3"}, "a stage before"},
        {{"Solver/Stages=Degree = 2; Dergee = 3"}, "stage 2: a stage has no \"Dergee\". Did you"},
        {{"Solver/Stages=Degree = 2, Degree = 3"}, "set twice"},
        {{"Solver/Stages=Degree = 2 Steps = 3"}, "commas between"},
        {{"Solver/Stages=Reynolds number = 376,930"}, "ambiguous"},
        {{"Solver/Stages=Viscosity = 1"}, "has no \"Viscosity\""}};
    for (const auto &slip : cases)
      EXPECT_THAT([&] { read(cylinder, slip.first); },
                  ThrowsMessage<InputError>(HasSubstr(slip.second)));
  }

  TEST(Case, TheFlowIsScaledByTheFreestream)
  {
    const Flow flow = flow_of(read(cylinder, {"Flow/Angle of attack=30", "Gas/Gamma=1.3"}));
    EXPECT_DOUBLE_EQ(flow.conditions.wall_temperature, 2.5);
    EXPECT_DOUBLE_EQ(flow.gas.sutherland_ratio, 0.55);
    EXPECT_DOUBLE_EQ(flow.gas.gamma, 1.3);
    EXPECT_DOUBLE_EQ(flow.direction[1], 0.5);
  }

  TEST(Case, PressureAndViscosityLawGiveTheReynoldsNumber)
  {
    // rho = 1000 / (250 * 400) = 0.01, a = sqrt(1.6 * 250 * 400) = 400, mu = 1e-5 * sqrt(4).
    const Case<2> si =
        read(cylinder, {"Flow/Reynolds number=", "Flow/Pressure=1000", "Flow/Temperature=400",
                        "Gas/Gas constant=250", "Gas/Gamma=1.6", "Gas/Viscosity law=power",
                        "Gas/Viscosity exponent=0.5", "Gas/Reference viscosity=1e-5",
                        "Gas/Reference temperature=100", "Geometry/Nose radius=0.1",
                        "Output/Lines=a: 0 0.1 0 0.3"});
    EXPECT_NEAR(si.problem->target().reynolds, 0.01 * 3200 * 0.1 / 2e-5, 1e-6);
    const Units<2> units = si.quantities(si.settings.base).units;
    EXPECT_NEAR(units.density, 0.01, 1e-15);
    EXPECT_NEAR(units.speed, 3200, 1e-9);
    EXPECT_NEAR(si.lines.at(0).end[1], 3, 1e-12);
  }

  TEST(Stages, ValuesCarryOverAndStepsAreGeometric)
  {
    const std::vector<Stage> stages =
        read(cylinder, {"Solver/Stages=Degree = 3, Mach number = 2, Reynolds number = 100;"
                        "reynolds number = target, Steps = 4; Mach number = target;"
                        "Degree = target;"})
            .settings.stages;
    ASSERT_EQ(stages.size(), 7);
    for (int i = 0; i < 5; ++i)
    {
      EXPECT_NEAR(std::log10(stages[i].conditions.reynolds), 2 + i, 1e-12);
      EXPECT_EQ(stages[i].conditions.mach, 2);
      EXPECT_EQ(stages[i].degree, 3);
    }
    EXPECT_EQ(stages[5].conditions.mach, 8);
    EXPECT_EQ(stages[6].conditions.reynolds, 1e6);
    EXPECT_EQ(stages[6].degree, 6);
  }

  TEST(Stages, DefaultsFollowTheStrategy)
  {
    const Case<2> mixed =
        read(cylinder, {"Solver/Strategy=rollback", "Solver/Stages=Degree = 2; Strategy = gain; "
                                                    "Strategy = target"});
    for (const Case<2> &variant : {mixed, read(mixed.parameters)})
      for (const StageOption &option : stage_options())
        for (const int i : {0, 1, 2})
          EXPECT_EQ(
              option.get(variant.settings.stages.at(i)),
              option.get(default_stage(i == 1 ? StepStrategy::gain : StepStrategy::rollback)));
  }

  TEST(Identity, TheRecordedParametersRepeatTheCase)
  {
    for (const Case<2> &original :
         {read(cylinder, {"Geometry/Body=cone", "Geometry/Half angle=15",
                          "Output/Lines=a: 0,1,0,2; b: 1 1 1 2"}),
          read(cylinder, {"Solver/Stages=Degree=2; Degree=3", "Flow/Direction=(1, 0.1)"}),
          read("set Problem/Equation = burgers")})
    {
      const Case<2> again = read(original.parameters);
      EXPECT_EQ(again.parameters, original.parameters);
      EXPECT_EQ(again.geometry.domain.vertices, original.geometry.domain.vertices);
      EXPECT_THAT(again.warnings, testing::IsEmpty());
    }
  }

  TEST(Identity, OnlyConditionsAndDegreesMayChangeAtARestart)
  {
    const auto differences = [](const Words &changes)
    { return compare_cases(read(cylinder).parameters, read(cylinder, changes).parameters); };
    EXPECT_THAT(differences({"Output/Checkpoint interval=1", "Geometry/Nose radius=1.0",
                             "Flow/Direction=1 0", "Geometry/Axisymmetric=no"}),
                testing::IsEmpty());
    const auto free = differences({"Flow/Mach number=9", "Flow/Reynolds number=1e5",
                                   "Wall/Temperature=300", "Solver/Maximum degree=5"});
    EXPECT_EQ(free.size(), 4);
    EXPECT_TRUE(can_continue(free));
    for (const char *change : {"Gas/Gamma=1.3", "Flow/Temperature=210", "Geometry/Refinement=2",
                               "Solver/Stages=Strategy = rollback"})
      EXPECT_FALSE(can_continue(differences({change}))) << change;
  }

  TEST(CommandLine, TheOutputFolderIsNamedAfterTheCase)
  {
    EXPECT_EQ(parse_command_line({"prm/a b.prm"}).run.folder, "output/a b");
    EXPECT_EQ(parse_command_line({"-o", "there", "a.prm"}).run.folder, "there");
    EXPECT_THROW(parse_command_line({"a.prm", "--output", "--restart"}), InputError);
  }

  TEST(Progress, OnlyATerminalHasItsRowsOverwritten)
  {
    for (const Progress::Style style : {Progress::Style::terminal, Progress::Style::log})
    {
      std::ostringstream screen;
      Progress progress(screen, style, true);
      IterationReport report;
      report.stanton_number = 0.0077;
      for (report.iteration = 1; report.iteration <= 25; ++report.iteration)
        progress.show_iteration(report, report.iteration);
      progress.show_stage(report, true, 26);

      // A blank line, the heading and the stage; in a log, also the seconds 1, 11 and 21.
      const std::string text = screen.str();
      const bool is_log = style == Progress::Style::log;
      EXPECT_EQ(std::count(text.begin(), text.end(), '\n'), is_log ? 6 : 3);
      EXPECT_EQ(text.find('\r') == std::string::npos, is_log);
      EXPECT_THAT(text, HasSubstr("0.007700"));
    }
  }
} // namespace
