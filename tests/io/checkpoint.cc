#include "fixtures.h"

#include <mdgice/base/errors.h>
#include <mdgice/io/checkpoint.h>
#include <mdgice/io/files.h>

#include <fcntl.h>
#include <hdf5.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <csignal>
#include <fstream>
#include <random>

namespace mdgice::testing
{
  namespace
  {
    using internal::Checkpoint;
    using internal::read_checkpoint;
    using internal::write_checkpoint;
    using ::testing::AllOf;
    using ::testing::HasSubstr;
    using ::testing::ThrowsMessage;

    /// version-1.h5 holds this, in two dimensions.
    template <int dim>
    Checkpoint<dim> example()
    {
      Shell shell;
      shell.radii = {1, 2};
      shell.n_angles = 2;
      Domain<dim> domain = make_shell<dim>(shell);
      domain.patches[2].frozen = true;

      Checkpoint<dim> checkpoint;
      checkpoint.solution = make_solution<dim>(domain, 2, 3,
                                               [](const Point<dim> &point) -> Vector
                                               { return Point<3>(point[0], point[1] / 3, 7); });
      checkpoint.solver.numbers = {{"damping factor", {1e-300, -3, INFINITY}}, {"no.thing", {}}};
      checkpoint.solver.texts = {{"phase", "r\xc3\xa9sum\xc3\xa9"}, {"empty", ""}};
      checkpoint.driver.numbers = {{"seconds", {12.5}}};
      checkpoint.parameters = "subsection Flow\n  set Mach number = 5\nend\n";
      checkpoint.stages = {{0, 0, 2, {5, 10, 1}, checkpoint.solution.nodes},
                           {3, 41, 3, {17.6, 200, 2.5}, 2 * checkpoint.solution.nodes}};
      return checkpoint;
    }

    /// Every number and text of a checkpoint, as one list of each.
    struct Flattened
    {
      template <int dim>
      explicit Flattened(const Checkpoint<dim> &checkpoint)
          : texts{checkpoint.parameters}
      {
        const Solution<dim> &solution = checkpoint.solution;
        add(solution.mesh->domain());
        add(Indices{solution.degree, solution.mesh->geometry_degree(),
                    int(solution.fields.rows())});
        add(solution.fields.reshaped());
        add(solution.nodes.reshaped());
        add(checkpoint.solver);
        add(checkpoint.driver);
        for (const auto &[stage, iteration, degree, flow, nodes] : checkpoint.stages)
        {
          add(Indices{stage, iteration, degree});
          add(Point<3>(flow.mach, flow.reynolds, flow.wall_temperature));
          add(nodes.reshaped());
        }
      }

      template <typename Range>
      void add(const Range &range)
      {
        numbers.insert(numbers.end(), range.begin(), range.end());
      }

      void add(const internal::Record &record)
      {
        for (const auto &[name, values] : record.numbers)
        {
          texts.push_back(name);
          add(values);
        }
        for (const auto &[name, text] : record.texts)
          texts.push_back(name + '=' + text);
      }

      template <int dim>
      void add(const Domain<dim> &domain)
      {
        const auto add_each = [&](const auto &ranges)
        {
          for (const auto &range : ranges)
            add(range);
        };
        add_each(domain.vertices);
        add_each(domain.cells);
        for (const Matrix &cell : domain.curved_cells)
          add(cell.reshaped());
        for (const BoundaryPatch<dim> &patch : domain.patches)
        {
          texts.push_back(patch.name + '=' + patch.shape->type());
          add(Indices{int(patch.kind), int(patch.frozen), domain.curved_degree});
          add(patch.shape->coefficients());
          add_each(patch.faces);
        }
      }

      bool operator==(const Flattened &other) const
      {
        return numbers == other.numbers && texts == other.texts;
      }

      std::vector<double> numbers;
      std::vector<std::string> texts;
    };
  } // namespace

  class Checkpoints : public FolderTest
  {
  protected:
    void SetUp() override
    {
      write_checkpoint(file, example<2>());
      ::testing::internal::CaptureStderr();
    }

    void TearDown() override { EXPECT_EQ(::testing::internal::GetCapturedStderr(), ""); }

    void overwrite(const std::string &bytes) const
    {
      std::ofstream(file, std::ios::binary) << bytes;
    }

    void expect_refusal(const std::string &cause) const
    {
      EXPECT_THAT([&] { read_checkpoint<2>(file); },
                  ThrowsMessage<InputError>(AllOf(HasSubstr("checkpoint.h5"), HasSubstr(cause))));
    }

    void set_attribute(const char *name, const int value) const
    {
      const hid_t handle = H5Fopen(file.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
      const hid_t attribute = H5Aopen(handle, name, H5P_DEFAULT);
      H5Awrite(attribute, H5T_NATIVE_INT, &value);
      H5Aclose(attribute);
      H5Fclose(handle);
    }

    const std::filesystem::path file = folder / "checkpoint.h5";
  };

  TEST_F(Checkpoints, GiveBackEveryBit)
  {
    EXPECT_TRUE(Flattened(read_checkpoint<2>(file)) == Flattened(example<2>()));
    write_checkpoint(file, example<3>());
    EXPECT_TRUE(Flattened(read_checkpoint<3>(file)) == Flattened(example<3>()));
    expect_refusal("has 3 dimensions");
  }

  TEST_F(Checkpoints, AreReadWhereNoLockIsToBeHad)
  {
    const int holder = open(file.c_str(), O_RDONLY);
    ASSERT_EQ(flock(holder, LOCK_EX), 0);
    EXPECT_NO_THROW(read_checkpoint<2>(file));
    close(holder);
  }

  TEST_F(Checkpoints, OfTheFirstVersionStayReadable)
  {
    const Flattened stored(read_checkpoint<2>(MDGICE_TEST_FOLDER "/version-1.h5"));
    const Flattened expected(example<2>());
    EXPECT_EQ(stored.texts, expected.texts);
    EXPECT_THAT(stored.numbers,
                ::testing::Pointwise(::testing::DoubleNear(1e-13), expected.numbers));
  }

  TEST_F(Checkpoints, AreRefusedWhenTruncated)
  {
    const std::string whole = contents(file);
    for (const std::size_t size : {0UL, 5UL, 30UL, 100UL, whole.size() / 2, whole.size() - 1})
    {
      overwrite(whole.substr(0, size));
      expect_refusal("truncated");
    }
  }

  TEST_F(Checkpoints, AreRefusedWhenForeignNewerOrMissing)
  {
    set_attribute("state_degree", 3);
    expect_refusal("solution/fields does not fit");
    set_attribute("mdgice_checkpoint_version", 4);
    expect_refusal("newer format");
    H5Fclose(H5Fcreate(file.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
    expect_refusal("some other program");
    overwrite("x,y\n1,2\n");
    expect_refusal("not an HDF5 file");
    std::filesystem::remove(file);
    expect_refusal("does not exist");
  }

  TEST_F(Checkpoints, NeverGiveDamagedContents)
  {
    const std::string whole = contents(file);
    const Flattened expected(example<2>());
    const auto put = [&](const std::size_t byte, const char value)
    { std::fstream(file).seekp(std::streamoff(byte)).put(value); };
    std::mt19937 random(3);
    int refusals = 0;
    for (int trial = 0; trial < 400; ++trial)
    {
      const std::size_t byte = random() % whole.size();
      put(byte, char(whole[byte] ^ (1 << (random() % 8))));
      try
      {
        // Some bytes are unused.
        EXPECT_TRUE(Flattened(read_checkpoint<2>(file)) == expected) << "byte " << byte;
      }
      catch (const InputError &)
      {
        ++refusals;
      }
      put(byte, whole[byte]);
    }
    EXPECT_GT(refusals, 200);
  }

  TEST_F(Checkpoints, SurviveAFullDisk)
  {
    const std::string before = contents(file);
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    const rlimit small = {4096, limit.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    EXPECT_THAT(
        [&] { write_checkpoint(file, example<3>()); },
        ThrowsMessage<OutputError>(AllOf(HasSubstr("checkpoint.h5"), HasSubstr("disk space"))));
    setrlimit(RLIMIT_FSIZE, &limit);
    std::signal(SIGXFSZ, handler);
    EXPECT_TRUE(contents(file) == before);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);
  }

  using Locks = FolderTest;

  TEST_F(Locks, KeepASecondRunOutUntilTheFirstEnds)
  {
    const auto lock = [&] { const internal::FolderLock held(folder / "new" / "out"); };
    {
      const internal::FolderLock first(folder / "new" / "out");
      EXPECT_THAT(lock, ThrowsMessage<InputError>(HasSubstr("in use by another run")));
    }
    EXPECT_NO_THROW(lock());
  }

  TEST_F(Locks, DieWithAKilledRun)
  {
    const pid_t child = fork();
    if (child == 0)
    {
      const internal::FolderLock held(folder);
      raise(SIGSTOP);
      _exit(0);
    }
    waitpid(child, nullptr, WUNTRACED);
    EXPECT_THROW(internal::FolderLock{folder}, InputError);
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    EXPECT_NO_THROW(internal::FolderLock{folder});
  }

  TEST_F(Locks, NameAFolderThatCannotBeMade)
  {
    internal::write_atomically(folder / "file", "");
    EXPECT_THAT([&] { const internal::FolderLock held(folder / "file" / "out"); },
                ThrowsMessage<InputError>(AllOf(HasSubstr("file/out"), HasSubstr("--output"))));
  }
} // namespace mdgice::testing
