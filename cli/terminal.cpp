#include "mobvi/cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

namespace mobvi::cli {
namespace {

bool on_terminal() { return isatty(STDERR_FILENO) == 1; }

void erase_line() {
  if (on_terminal()) std::fputs("\r\033[K", stderr);
}

std::size_t width(const std::string& utf8) {
  return std::ranges::count_if(utf8, [](unsigned char c) { return (c & 0xC0) != 0x80; });
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7F) {
      shown += fmt::format("\\x{:02x}", byte);
    } else {
      shown += c;
    }
  }
  return shown;
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i + 1 < row.size(); ++i)
      widths[i] = std::max(widths[i], width(printable(row[i])));
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = printable(row[i]);
      line += cell;
      if (i + 1 < row.size()) line.append(widths[i] - width(cell) + 2, ' ');
    }
    line.erase(line.find_last_not_of(' ') + 1);
    fmt::print("{}\n", line);
  }
}

void tell(std::string_view kind, std::string_view message) {
  std::string shown;
  for (const char c : message) shown += c == '\n' || c == '\t' ? std::string(1, c) : printable({&c, 1});
  erase_line();
  std::fputs(fmt::format("mobvi: {}: {}\n", kind, shown).c_str(), stderr);
}

ProgressLine::ProgressLine() : last_(std::chrono::steady_clock::now()) {}

ProgressLine::~ProgressLine() { erase_line(); }

void ProgressLine::update(const std::string& text) {
  const auto now = std::chrono::steady_clock::now();
  if (now - last_ < std::chrono::milliseconds(100) || !on_terminal()) return;
  last_ = now;
  erase_line();
  std::fputs(text.c_str(), stderr);
}

}  // namespace mobvi::cli
