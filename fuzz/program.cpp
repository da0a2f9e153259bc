#include "mobvi/fuzz/program.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>

#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::fuzz {
namespace {

constexpr std::size_t most_output = 64U << 20U;

/// One of the program's output streams.
class Pipe {
 public:
  Pipe() {
    if (pipe2(ends_.data(), O_CLOEXEC) != 0) {
      throw formats::InputError(fmt::format("cannot make a pipe: {}", std::strerror(errno)));
    }
    fcntl(ends_[0], F_SETFL, O_NONBLOCK);
  }
  ~Pipe() {
    for (const int end : ends_) close(end);
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;

  int reading_end() const { return ends_[0]; }
  int writing_end() const { return ends_[1]; }

  void drain(std::string& into) const {
    std::array<char, 1U << 14U> buffer{};
    while (into.size() <= most_output) {
      const ssize_t size = read(ends_[0], buffer.data(), buffer.size());
      if (size <= 0) return;
      into.append(buffer.data(), size);
    }
  }

 private:
  std::array<int, 2> ends_{};
};

pid_t spawn(std::vector<std::string> words, const Pipe& output, const Pipe& errors) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output.writing_end(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.writing_end(), STDERR_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  pid_t pid = 0;
  const int error = posix_spawnp(&pid, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw formats::InputError(fmt::format("cannot run '{}': {}", words[0], std::strerror(error)));
  return pid;
}

std::filesystem::path temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return std::filesystem::absolute(chosen != nullptr && *chosen != '\0' ? chosen : "/tmp");
}

/// The last lines that speak of an error, or else the last line.
std::string telling_lines(std::string_view stream) {
  constexpr std::size_t most_lines = 3;
  const std::vector<std::string_view> lines = formats::content_lines(stream);
  std::vector<std::string_view> telling;
  for (auto line = lines.rbegin(); line != lines.rend() && telling.size() < most_lines; ++line) {
    const std::string text = formats::lower_case(line->substr(0, 300));
    const bool is_frame =
        text.starts_with("at ") || text.starts_with("raise ") || text.starts_with("file \"");
    const bool is_error = text.find("error") != text.npos || text.find("exception") != text.npos;
    if (is_error && !is_frame && std::ranges::count(telling, *line) == 0)
      telling.insert(telling.begin(), *line);
  }
  if (telling.empty() && !lines.empty()) telling.push_back(lines.back());
  std::string joined;
  for (const std::string_view line : telling)
    joined.append(joined.empty() ? "" : " | ").append(line.substr(0, 300));
  return joined;
}

}  // namespace

ScratchFolder::ScratchFolder(const std::filesystem::path& parent) {
  std::string pattern = parent / "mobvi-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    throw formats::InputError(
        fmt::format("cannot make a folder in {}: {}", parent.string(), std::strerror(errno)));
  }
  path_ = pattern;
}

ScratchFolder::ScratchFolder() : ScratchFolder(temporary_folder()) {}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

ProgramRun run_program(const std::vector<std::string>& words, Seconds limit) {
  const Pipe output;
  const Pipe errors;
  const auto end = std::chrono::steady_clock::now() + limit;
  const pid_t pid = spawn(words, output, errors);
  ProgramRun run;
  // The end of the output is no sign that the program has ended: something that it started may keep the
  // pipes.
  while (true) {
    std::array<pollfd, 2> pipes{{{output.reading_end(), POLLIN, 0}, {errors.reading_end(), POLLIN, 0}}};
    poll(pipes.data(), pipes.size(), 2);
    int status = 0;
    if (waitpid(pid, &status, WNOHANG) == pid) run.status = status;
    output.drain(run.output);
    errors.drain(run.errors);
    if (run.status) return run;
    run.flooded = run.output.size() > most_output || run.errors.size() > most_output;
    if (run.flooded || std::chrono::steady_clock::now() >= end) break;
  }
  kill(pid, SIGKILL);
  waitpid(pid, nullptr, 0);
  return run;
}

std::string last_words(const ProgramRun& run) {
  const std::string errors = telling_lines(run.errors);
  const std::string output = telling_lines(run.output);
  return (errors.empty() ? "" : "; its last message was: " + errors) +
         (output.empty() ? "" : "; on standard output it said: " + output);
}

}  // namespace mobvi::fuzz
