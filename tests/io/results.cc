#include "model_flow.h"

#include <mdgice/io/results.h>

namespace mdgice::testing
{
  using ::testing::HasSubstr;
  using ::testing::Not;

  using Results = FolderTest;

  TEST_F(Results, KeepUsersTextAsTextAndAreWrittenEvenForNaN)
  {
    internal::Run<2> run = ModelFlow().run();
    run.name = run.parameters = "</script><b>&\"{{data}}\xff";
    run.lines = {{"../</script>", {-2, -1}, {-2, 1}}, {"outside", {5, 5}, {6, 6}}};
    run.solution.fields.setConstant(NAN);
    internal::write_results(folder, run, internal::assess(run));

    const std::string report = contents(folder / "report.html");
    EXPECT_THAT(report, Not(HasSubstr("<b>")));
    EXPECT_THAT(report, HasSubstr("<h1>&#60;/script&#62;&#60;b&#62;&#38;&#34;{{data}}"));
    EXPECT_THAT(report, HasSubstr("../\\u003c/script>"));
    EXPECT_THAT(contents(folder / "summary.json"), HasSubstr("\"untrustworthy\""));
    EXPECT_TRUE(std::filesystem::exists(folder / "line-.._<_script>.csv"));
  }

  TEST_F(Results, ReplaceTheStagesThatARestartRepeats)
  {
    internal::Run<2> run = uniform_flow().run();
    for (const int stage : {0, 1, 2, 4, 2})
    {
      IterationReport last;
      last.stage = stage;
      internal::add_stage(folder, run, last);
    }
    EXPECT_EQ(run.stages.size(), 3U);
    EXPECT_THAT(contents(folder / "stages.pvd"), HasSubstr("file='stages/stage-002.vtu'"));
    EXPECT_THAT(contents(folder / "stages.pvd"), Not(HasSubstr("004")));
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / "stages"), {}), 3);
  }
} // namespace mdgice::testing
