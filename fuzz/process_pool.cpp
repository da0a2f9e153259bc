#include "mobvi/fuzz/process_pool.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <sstream>

#include "mobvi/formats/text/source.hpp"

namespace mobvi::fuzz {
namespace {

/// How a child tells its parent why it ends. The numbers avoid those that the sanitizers use.
enum ExitCode { finished = 100, bad_input, out_of_memory, ignored_stop };

Seconds cpu_time(const rusage& usage) {
  return std::chrono::seconds(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         std::chrono::microseconds(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

/// Written once in each child, before its timer starts.
ProcessLimits watched_limits;

void watch(int /*signal*/) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  if (static_cast<std::uint64_t>(usage.ru_maxrss) / 1024 >= watched_limits.megabytes) _exit(out_of_memory);
  if (cpu_time(usage) > watched_limits.cpu + watched_limits.grace) _exit(ignored_stop);
  if (cpu_time(usage) > watched_limits.cpu) request_stop(StopReason::time_limit);
}

void impose(const ProcessLimits& limits) {
  watched_limits = limits;
  struct sigaction action {};
  action.sa_handler = watch;
  action.sa_flags = SA_RESTART;
  sigaction(SIGPROF, &action, nullptr);
  const itimerval ticks{{0, 10'000}, {0, 10'000}};
  setitimer(ITIMER_PROF, &ticks, nullptr);
  // A process that sleeps for ever uses no processor time, so the clock is the last resort.
  std::signal(SIGALRM, SIG_DFL);
  alarm(static_cast<unsigned>(std::min(1e6, 30 * (limits.cpu + limits.grace).count())));
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
}

/// A record is some numbers, the tallies and three texts, each ended by a zero byte.
void send(int pipe, const Outcome& outcome) {
  std::string record = fmt::format("{} {:d} {:d} {} {}", static_cast<int>(outcome.verdict), outcome.deflated,
                                   outcome.several_regions, outcome.objectives, outcome.checked.size());
  for (const auto& [name, count] : outcome.checked) record += fmt::format(" {} {}", name, count);
  for (std::string text : {outcome.subject, outcome.cause, outcome.message}) {
    std::ranges::replace(text, '\0', ' ');
    record.append(1, '\0').append(text);
  }
  record += '\0';
  for (std::string_view rest = record; !rest.empty();) {
    const ssize_t written = write(pipe, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) return;
    if (written > 0) rest.remove_prefix(written);
  }
}

Outcome last_record(const std::string& received) {
  std::istringstream in(received);
  Outcome last;
  Outcome next;
  std::size_t tallies = 0;
  for (int verdict = 0;
       in >> verdict >> next.deflated >> next.several_regions >> next.objectives >> tallies;) {
    next.verdict = static_cast<Verdict>(verdict);
    next.checked.clear();
    for (std::string name; tallies > 0 && in >> name; --tallies) in >> next.checked[name];
    in.ignore();
    for (std::string* text : {&next.subject, &next.cause, &next.message}) std::getline(in, *text, '\0');
    if (in.good()) last = next;
  }
  return last;
}

Outcome ended(Outcome outcome, Verdict verdict, std::string cause, std::string message = "") {
  outcome.verdict = verdict;
  outcome.cause = std::move(cause);
  outcome.message = std::move(message);
  return outcome;
}

ExitCode run_task(const Task& task, int pipe) {
  Outcome saved;
  try {
    send(pipe, task([&](const Outcome& outcome) { send(pipe, saved = outcome); }));
  } catch (const Stopped&) {
    send(pipe, ended(saved, Verdict::out_of_budget, "time"));
  } catch (const std::bad_alloc&) {
    return out_of_memory;
  } catch (const formats::InputError& error) {
    send(pipe, ended(saved, Verdict::crash, "", error.what()));
    return bad_input;
  } catch (const std::exception& error) {
    send(pipe, ended(saved, Verdict::crash, "crash/exception", error.what()));
  }
  return finished;
}

/// It is noexcept so that no exception can carry a child back into its parent's code.
[[noreturn]] void be_child(const Task& task, const ProcessLimits& limits, int pipe, pid_t parent) noexcept {
  setpgid(0, 0);
  // If the parent is killed outright, take along whatever the task has started.
  std::signal(SIGUSR1, [](int) { kill(-getpid(), SIGKILL); });
  prctl(PR_SET_PDEATHSIG, SIGUSR1);
  if (getppid() != parent) _exit(finished);
  impose(limits);
  _exit(run_task(task, pipe));
}

/// The child leads a process group. Its number cannot be reused before the child is reaped, so the kill is
/// safe.
int kill_and_reap(pid_t pid, rusage& usage) {
  kill(-pid, SIGKILL);
  int status = 0;
  while (wait4(pid, &status, 0, &usage) < 0 && errno == EINTR) {
  }
  return status;
}

Outcome interpret(const Outcome& last, int status) {
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  if (code == finished) return last;
  if (code == bad_input) throw formats::InputError(last.message);
  if (code == out_of_memory) return ended(last, Verdict::out_of_budget, "memory");
  if (code == ignored_stop)
    return ended(last, Verdict::hang, "hang/ignored-stop", "it ignored its time limit");
  if (code < 0 && WTERMSIG(status) == SIGALRM) return ended(last, Verdict::out_of_budget, "clock");
  return ended(last, Verdict::crash, code < 0 ? "crash/signal" : "crash/exit", "it " + describe_end(status));
}

formats::InputError cannot_start() {
  return formats::InputError{
      fmt::format("cannot start a process: {}; try fewer --jobs", std::strerror(errno))};
}

}  // namespace

Seconds cpu_time() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return cpu_time(usage);
}

std::string describe_end(int status) {
  if (WIFEXITED(status)) return fmt::format("exited with status {}", WEXITSTATUS(status));
  return fmt::format("was killed by signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
}

ProcessPool::ProcessPool(std::optional<Seconds> time_limit) {
  if (time_limit) deadline_ = std::chrono::steady_clock::now() + *time_limit;
}

std::optional<Seconds> ProcessPool::time_left() const {
  if (!deadline_) return std::nullopt;
  return *deadline_ - std::chrono::steady_clock::now();
}

ProcessPool::~ProcessPool() {
  for (const Child& child : children_) {
    rusage usage{};
    kill_and_reap(child.pid, usage);
    close(child.pipe);
  }
}

void ProcessPool::start(std::uint64_t id, const Task& task, const ProcessLimits& limits) {
  // Whoever started this program may have left SIGCHLD ignored, which would discard the exit statuses.
  std::signal(SIGCHLD, SIG_DFL);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw cannot_start();
  const pid_t parent = getpid();
  const pid_t pid = fork();
  if (pid == 0) be_child(task, limits, ends[1], parent);
  close(ends[1]);
  if (pid < 0) {
    close(ends[0]);
    throw cannot_start();
  }
  // Both sides set the group, so that it exists whichever runs first.
  setpgid(pid, pid);
  children_.push_back({id, pid, ends[0], ""});
}

ProcessPool::Finished ProcessPool::wait() {
  while (true) {
    throw_if_stopped();
    if (deadline_ && std::chrono::steady_clock::now() >= *deadline_) throw Stopped();
    std::vector<pollfd> pipes;
    pipes.reserve(children_.size());
    for (const Child& child : children_) pipes.push_back({child.pipe, POLLIN, 0});
    if (poll(pipes.data(), pipes.size(), 50) <= 0) continue;
    for (std::size_t i = 0; i < pipes.size(); ++i) {
      if (pipes[i].revents == 0) continue;
      std::array<char, 4096> buffer{};
      const ssize_t size = read(pipes[i].fd, buffer.data(), buffer.size());
      if (size > 0) children_[i].received.append(buffer.data(), size);
      if (size != 0) continue;

      // The pipe closes only when the child exits, and by then its status is fixed.
      const Child child = children_[i];
      children_.erase(children_.begin() + static_cast<std::ptrdiff_t>(i));
      close(child.pipe);
      rusage usage{};
      Outcome outcome = interpret(last_record(child.received), kill_and_reap(child.pid, usage));
      outcome.cpu_time = cpu_time(usage);
      return {child.id, outcome};
    }
  }
}

}  // namespace mobvi::fuzz
