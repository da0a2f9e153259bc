#include "mobvi/cli/last_resort.hpp"

#include <gmp.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <new>
#include <system_error>

#include "mobvi/cli/arguments.hpp"
#include "mobvi/cli/terminal.hpp"

namespace mobvi::cli {
namespace {

/// Standard error has no buffer, so this needs no memory.
void tell_out_of_memory() { std::fputs("mobvi: error: out of memory\n", stderr); }

/// It unwinds nothing, which is safe because an unfinished OutputFile has no name.
[[noreturn]] void give_up(void (*tell_why)()) {
  // Of several threads that fail together, one speaks.
  static std::recursive_mutex speaker;
  speaker.lock();
  tell_why();
  _exit(static_cast<int>(ExitStatus::bad_input));
}

/// GMP can neither take a null pointer nor let an exception through.
void* granted(void* block) {
  if (block == nullptr) give_up(tell_out_of_memory);
  return block;
}

}  // namespace

void exit_instead_of_aborting() {
  mp_set_memory_functions(
      [](std::size_t size) { return granted(std::malloc(size)); },
      [](void* block, std::size_t, std::size_t size) { return granted(std::realloc(block, size)); }, nullptr);
  std::set_terminate([] {
    if (std::current_exception()) give_up(tell_current_exception);
    std::abort();
  });
}

void tell_current_exception() noexcept try {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    tell_out_of_memory();
  } catch (const std::system_error& error) {
    const bool is_scarce = error.code() == std::errc::resource_unavailable_try_again;
    tell("error", is_scarce ? "cannot start a thread: out of memory or of processes" : error.what());
  } catch (const std::exception& error) {
    tell("error", error.what());
  }
} catch (const std::bad_alloc&) {
  tell_out_of_memory();
} catch (...) {
  std::fputs("mobvi: error: an unknown exception\n", stderr);
}

}  // namespace mobvi::cli
