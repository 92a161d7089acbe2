#include <mdgice/meshing/readers/sandbox.h>

#include <mdgice/base/text.h>

#include <fcntl.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <system_error>

namespace mdgice::internal
{
  namespace
  {
    constexpr int result_descriptor = 3;

    /// The child's exit statuses.
    constexpr int status_returned = 100;
    constexpr int status_exited = 101;
    constexpr int status_unavailable = 102;
    constexpr int status_failed = 103;

    int checked(const int result)
    {
      if (result < 0)
        throw std::system_error(errno, std::generic_category(), "Cannot set up a child process");
      return result;
    }

    void write_all(const int descriptor, const std::string &bytes)
    {
      for (std::size_t done = 0; done < bytes.size();)
        done += checked(static_cast<int>(write(descriptor, &bytes[done], bytes.size() - done)));
    }

    std::string read_all(const int descriptor)
    {
      std::string bytes(lseek(descriptor, 0, SEEK_END), '\0');
      for (std::size_t done = 0; done < bytes.size();)
        done += checked(static_cast<int>(
            pread(descriptor, &bytes[done], bytes.size() - done, static_cast<off_t>(done))));
      return bytes;
    }

    bool confine()
    {
      const std::unique_ptr<void, void (*)(void *)> filter(seccomp_init(SCMP_ACT_ERRNO(ENOSYS)),
                                                           seccomp_release);
      bool is_whole = filter != nullptr;
      const auto on = [&](const std::string_view calls, const std::uint32_t action,
                          const std::vector<scmp_arg_cmp> &conditions = {})
      {
        for (const std::string_view call : words_of(calls))
          is_whole = is_whole &&
                     seccomp_rule_add_array(filter.get(), action,
                                            seccomp_syscall_resolve_name(std::string(call).c_str()),
                                            conditions.size(), conditions.data()) == 0;
      };

      // Opening a file to write gives descriptor 0, which is /dev/null and cannot be closed.
      for (const scmp_datum_t flag : {O_WRONLY, O_RDWR, O_CREAT, O_TRUNC})
        on("openat", SCMP_ACT_ERRNO(0), {{2, SCMP_CMP_MASKED_EQ, flag, flag}});
      on("openat", SCMP_ACT_ALLOW,
         {{2, SCMP_CMP_MASKED_EQ, O_WRONLY | O_RDWR | O_CREAT | O_TRUNC, 0}});
      on("close", SCMP_ACT_ERRNO(0), {{0, SCMP_CMP_EQ, 0, 0}});
      on("close", SCMP_ACT_ALLOW, {{0, SCMP_CMP_NE, 0, 0}});
      on("clone", SCMP_ACT_ALLOW, {{0, SCMP_CMP_MASKED_EQ, CLONE_THREAD, CLONE_THREAD}});
      on("clone", SCMP_ACT_KILL_PROCESS, {{0, SCMP_CMP_MASKED_EQ, CLONE_THREAD, 0}});
      on("fork vfork execve execveat", SCMP_ACT_KILL_PROCESS);
      on("read pread64 write writev lseek stat lstat fstat newfstatat statx access faccessat "
         "readlink readlinkat getcwd brk mmap munmap mremap mprotect madvise memfd_create futex "
         "set_robust_list rseq sched_yield sched_getaffinity rt_sigaction rt_sigprocmask "
         "rt_sigreturn sigaltstack getpid gettid getrusage clock_gettime sysinfo uname getrandom "
         "exit exit_group",
         SCMP_ACT_ALLOW);
      return is_whole && seccomp_load(filter.get()) == 0;
    }

    void set_limit(const int resource, const rlim_t value)
    {
      const rlimit limit = {value, value + 1};
      setrlimit(resource, &limit);
    }

    /// Leaves the child none of the parent's files, signal handlers and exit handlers.
    void detach(const int result)
    {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      checked(dup2(result, result_descriptor));
      const int null = checked(open("/dev/null", O_RDWR));
      for (int descriptor = 0; descriptor < result_descriptor; ++descriptor)
        checked(dup2(null, descriptor));
      closefrom(result_descriptor + 1);

      for (int number = 1; number < NSIG; ++number)
        std::signal(number, SIG_DFL);
      sigset_t none;
      sigemptyset(&none);
      sigprocmask(SIG_SETMASK, &none, nullptr);
      std::atexit([] { _exit(status_exited); });
    }

    void set_limits(const int seconds)
    {
      rlim_t pages_in_use = 0;
      std::ifstream("/proc/self/statm") >> pages_in_use;
      set_limit(RLIMIT_AS, pages_in_use * sysconf(_SC_PAGESIZE) + (rlim_t(8) << 30U));
      set_limit(RLIMIT_CORE, 0);
      set_limit(RLIMIT_CPU, seconds);
      // Waiting takes no processor time. The factor is for a busy machine.
      alarm(10 * seconds);
    }

    [[noreturn]] void run_child(const std::function<std::string()> &work, const int result,
                                const Library &library)
    {
      try
      {
        detach(result);
        set_limits(library.seconds);
        // A script could copy a secret from the environment into a result, and Gmsh runs the option
        // file beside an STL file as one.
        clearenv();
        if (!confine() && library.runs_a_script)
          _exit(status_unavailable);
        write_all(result_descriptor, work());
        _exit(status_returned);
      }
      catch (...)
      {
        _exit(status_failed);
      }
    }

    /// Why a child that ended with this wait status returned nothing.
    std::string complaint(const int status, const Library &library)
    {
      const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
      const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
      if (signal == SIGSYS)
        return "the script, or a file that it loads, tries to run a shell command, which is not "
               "allowed. Remove the command (System, SystemCall, OnelabRun and the like).";
      if (signal == SIGXCPU || signal == SIGALRM)
        return library.name + " did not finish within the limit of " +
               std::to_string(library.seconds) + " s. " +
               (library.runs_a_script
                    ? "Look for an endless loop or a tiny mesh size, or give a finished .msh file."
                    : "The file is damaged: save it again.");
      if (code == status_unavailable)
        return "this system has no seccomp filter with which to run a script safely. Mesh it "
               "with gmsh, and give the .msh file.";
      if (!library.runs_a_script)
        return library.name + " crashed on this file. It is damaged: save it again.";
      if (code == status_exited)
        return "the script ends Gmsh before the mesh is made. Remove the command Exit.";
      return "Gmsh crashed on this script. Look for a file that includes itself, and try it in "
             "gmsh.";
    }
  } // namespace

  std::string run_in_sandbox(const std::function<std::string()> &work, const Library &library)
  {
    const int result = checked(memfd_create("result", MFD_CLOEXEC));
    const std::shared_ptr<void> closer(nullptr, [result](void *) { close(result); });
    // A process that was started with SIGCHLD ignored would never learn how its child ended.
    if (struct sigaction action = {};
        sigaction(SIGCHLD, nullptr, &action) == 0 && action.sa_handler == SIG_IGN)
      std::signal(SIGCHLD, SIG_DFL);
    const pid_t child = checked(fork());
    if (child == 0)
      run_child(work, result, library);

    int status = 0;
    while (waitpid(child, &status, 0) < 0)
      if (errno != EINTR)
        checked(-1);
    if (!WIFEXITED(status) || WEXITSTATUS(status) != status_returned)
      throw InputError(complaint(status, library));
    return read_all(result);
  }

  std::string file_in_memory(const std::string &bytes)
  {
    const int descriptor = checked(memfd_create("input", 0));
    write_all(descriptor, bytes);
    return "/proc/self/fd/" + std::to_string(descriptor);
  }
} // namespace mdgice::internal
