#include <mdgice/meshing/sandbox.h>

#include <fcntl.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <system_error>
#include <vector>

namespace mdgice::internal
{
  namespace
  {
    using Ending = SandboxResult::Ending;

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

#if defined(__x86_64__)
    constexpr unsigned architecture = AUDIT_ARCH_X86_64;
#elif defined(__aarch64__)
    constexpr unsigned architecture = AUDIT_ARCH_AARCH64;
#elif defined(__powerpc64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    constexpr unsigned architecture = AUDIT_ARCH_PPC64LE;
#else
#error "Name this processor's AUDIT_ARCH constant here."
#endif

    /// A seccomp program. The first rule that matches a system call decides its fate.
    class Filter
    {
    public:
      void on(const std::initializer_list<unsigned> calls, const unsigned action)
      {
        for (const unsigned call : calls)
          code.insert(code.end(), {load(offsetof(seccomp_data, nr)),
                                   BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 1),
                                   BPF_STMT(BPF_RET | BPF_K, action)});
      }

      /// Matches if the argument has any of the `bits` set.
      void on(const unsigned call, const unsigned argument, const unsigned bits,
              const unsigned action)
      {
        constexpr unsigned low_word = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0 : 4;
        code.insert(code.end(), {load(offsetof(seccomp_data, nr)),
                                 BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 3),
                                 load(offsetof(seccomp_data, args) + 8 * argument + low_word),
                                 BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, bits, 0, 1),
                                 BPF_STMT(BPF_RET | BPF_K, action)});
      }

      bool install(const unsigned otherwise)
      {
        code.push_back(BPF_STMT(BPF_RET | BPF_K, otherwise));
        const sock_fprog program = {static_cast<unsigned short>(code.size()), code.data()};
        return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
               prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
      }

    private:
      static sock_filter load(const unsigned offset)
      {
        return BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offset);
      }

      /// The numbers of the calls mean other calls under another architecture's convention.
      std::vector<sock_filter> code = {load(offsetof(seccomp_data, arch)),
                                       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, architecture, 1, 0),
                                       BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS)};
    };

    bool confine()
    {
      constexpr unsigned allow = SECCOMP_RET_ALLOW;
      constexpr unsigned return_zero = SECCOMP_RET_ERRNO;
      Filter filter;

      // Opening a file to write gives descriptor 0, which is /dev/null and cannot be closed.
      filter.on(SYS_openat, 2, O_WRONLY | O_RDWR | O_CREAT | O_TRUNC, return_zero);
      filter.on(SYS_close, 0, ~0U, allow);
      filter.on({SYS_close}, return_zero);

      filter.on(SYS_clone, 0, CLONE_THREAD, allow);
      filter.on({SYS_clone, SYS_execve, SYS_execveat}, SECCOMP_RET_KILL_PROCESS);
#ifdef SYS_fork
      filter.on({SYS_fork, SYS_vfork}, SECCOMP_RET_KILL_PROCESS);
      filter.on({SYS_stat, SYS_lstat, SYS_access, SYS_readlink}, allow);
#endif
      filter.on({SYS_openat, SYS_read, SYS_pread64, SYS_write, SYS_writev, SYS_lseek, SYS_fstat,
                 SYS_newfstatat, SYS_statx, SYS_faccessat, SYS_readlinkat, SYS_getcwd},
                allow);
      filter.on({SYS_brk, SYS_mmap, SYS_munmap, SYS_mremap, SYS_mprotect, SYS_madvise,
                 SYS_memfd_create, SYS_futex, SYS_set_robust_list, SYS_rseq, SYS_sched_yield,
                 SYS_sched_getaffinity},
                allow);
      filter.on({SYS_rt_sigaction, SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_sigaltstack,
                 SYS_getpid, SYS_gettid, SYS_getrusage, SYS_clock_gettime, SYS_sysinfo, SYS_uname,
                 SYS_getrandom, SYS_exit, SYS_exit_group},
                allow);
      return filter.install(SECCOMP_RET_ERRNO | ENOSYS);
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
                                const int seconds, const bool trusted)
    {
      try
      {
        detach(result);
        set_limits(seconds);
        // A script could copy a secret from the environment into a result.
        if (!trusted)
          clearenv();
        if (!confine() && !trusted)
          _exit(status_unavailable);
        write_all(result_descriptor, work());
        _exit(status_returned);
      }
      catch (...)
      {
        _exit(status_failed);
      }
    }

    Ending ending_of(const int status)
    {
      const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
      const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
      if (code == status_returned)
        return Ending::returned;
      if (code == status_exited)
        return Ending::exited;
      if (code == status_unavailable)
        return Ending::unavailable;
      if (signal == SIGSYS)
        return Ending::started_a_program;
      return signal == SIGXCPU || signal == SIGALRM ? Ending::timed_out : Ending::crashed;
    }
  } // namespace

  SandboxResult run_in_sandbox(const std::function<std::string()> &work, const int seconds,
                               const bool trusted)
  {
    const int result = checked(memfd_create("result", MFD_CLOEXEC));
    const std::shared_ptr<void> closer(nullptr, [result](void *) { close(result); });
    const pid_t child = checked(fork());
    if (child == 0)
      run_child(work, result, seconds, trusted);

    int status = 0;
    while (waitpid(child, &status, 0) < 0)
      if (errno != EINTR)
        checked(-1);
    const Ending ending = ending_of(status);
    return {ending, ending == Ending::returned ? read_all(result) : ""};
  }

  std::string file_in_memory(const std::string &bytes)
  {
    const int descriptor = checked(memfd_create("input", 0));
    write_all(descriptor, bytes);
    return "/proc/self/fd/" + std::to_string(descriptor);
  }
} // namespace mdgice::internal
