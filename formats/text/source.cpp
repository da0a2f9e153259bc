#include "mobvi/formats/text/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "mobvi/formats/text/input_file.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

Source read_source(const std::string& path) { return InputFile(path).read_rest(); }

std::size_t line_number(const Source& source, std::size_t offset) {
  return 1 + std::ranges::count(std::string_view(source.text).substr(0, offset), '\n');
}

InputError error_at(const Source& source, std::size_t offset, std::string_view cause) {
  const std::string_view text = source.text;
  offset = std::min(offset, text.size());
  // The end of the file is best shown after its last words.
  while (offset > 0 && text[offset - 1] == '\n' && text.find_first_not_of('\n', offset) == text.npos)
    --offset;
  const std::size_t first = text.substr(0, offset).rfind('\n') + 1;
  const std::size_t last = std::min(text.find('\n', offset), text.size());
  const auto characters = [&](std::size_t from) {
    return offset - from - std::ranges::count_if(text.substr(from, offset - from), continues_character);
  };
  std::string message =
      fmt::format("{}:{}:{}: {}", source.name, line_number(source, offset), characters(first) + 1, cause);
  if (first == last) return InputError{message};

  constexpr std::size_t reach = 60;
  std::size_t from = offset - first > reach ? offset - reach : first;
  std::size_t to = std::min(last, from + 2 * reach);
  while (from > first && continues_character(text[from])) --from;
  while (to < last && continues_character(text[to])) ++to;
  std::string shown(text.substr(from, to - from));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  const std::string_view margin = from > first ? "  ..." : "  ";
  message += fmt::format("\n{}{}{}\n{}^", margin, shown, to < last ? "..." : "",
                         std::string(margin.size() + characters(from), ' '));
  return InputError{message};
}

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
  if (name.size() > 200) return "";
  const std::string wanted = lower_case(name);
  // One slip in a short name, up to three in a long one; a single letter is near to nothing but its capital.
  std::size_t too_far = name.size() < 2 ? 1 : std::min<std::size_t>(2 + (name.size() - 1) / 4, 4);
  const std::string* best = nullptr;
  for (const std::string& candidate : known) {
    if (candidate.size() >= name.size() + too_far || name.size() >= candidate.size() + too_far) continue;
    const std::size_t distance = edit_distance(wanted, lower_case(candidate));
    if (distance < too_far && candidate != name) {
      too_far = distance;
      best = &candidate;
    }
  }
  return best == nullptr ? "" : fmt::format("; did you mean {}?", in_quotes(*best));
}

}  // namespace mobvi::formats
