// A table of points, one a row, as spreadsheets and scripts save it.
#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "mobvi/formats/claims/claim_readers.hpp"
#include "mobvi/formats/text/number.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

struct Cell {
  /// Where it starts in the source.
  std::string_view place;
  /// Without quotes and blanks.
  std::string text;
  /// The text as parse_rational would take it.
  std::string number;
};

using Row = std::vector<Cell>;

std::string replaced(std::string_view text, std::string_view from, char to) {
  std::string result;
  for (const std::string_view part : split(text, from)) result.append(part).push_back(to);
  result.pop_back();
  return result;
}

Cell make_cell(std::string_view place, std::string_view text, bool comma_is_decimal) {
  const std::string spaced = replaced(replaced(text, "\u00A0", ' '), "\u202F", ' ');
  Cell cell{place, std::string(trimmed(spaced)), replaced(trimmed(spaced), "\u2212", '-')};
  if (comma_is_decimal) std::ranges::replace(cell.number, ',', '.');
  if (cell.number.ends_with('%')) cell.number = replaced(cell.number, "%", '/') + "100";
  return cell;
}

/// With ' ' as the delimiter, a run of blanks counts as one.
Row split_row(std::string_view line, char delimiter) {
  const bool comma_is_decimal = delimiter != ',' && delimiter != ' ' && line.find(delimiter) != line.npos;
  const auto separates = [&](char c) { return c == delimiter || (delimiter == ' ' && c == '\t'); };
  Row row;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    const std::string_view place = line.substr(at);
    std::string text;
    bool inside = false;
    bool quoted = false;
    for (; at < line.size() && (inside || !separates(line[at])); ++at) {
      if (line[at] != '"' || (inside && line.substr(at).starts_with("\"\""))) {
        text += line[at];
        if (line[at] == '"') ++at;
      } else {
        inside = !inside;
        quoted = true;
      }
    }
    if (delimiter != ' ' || !text.empty()) row.push_back(make_cell(place, text, comma_is_decimal || quoted));
  }
  return row;
}

/// "#DIV/0!", "#NAME?" or "#N/A" at the start, in any language.
bool is_failed_formula(std::string_view text) {
  if (!text.starts_with('#')) return false;
  const std::size_t end = text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1);
  return text.starts_with("#N/A") || text.substr(0, end) == "#NV" ||
         (end > 1 && end < text.size() && (text[end] == '!' || text[end] == '?'));
}

/// One word that ends in a decimal, as "~0.9" or "x=0.9".
bool is_decorated_number(const Cell& cell) {
  const std::string_view text = cell.text;
  const std::size_t point = text.find_last_not_of("0123456789");
  return text.find(' ') == text.npos && point != text.npos && point > 0 && point + 1 < text.size() &&
         text[point] == '.' && is_digit(text[point - 1]);
}

/// Spoilt numbers and those past the limit on digits count too, so that their row is refused rather than
/// skipped.
bool is_number(const Cell& cell) {
  const std::string text = lower_case(cell.number);
  if (text == "nan" || text == "-nan" || text == "inf" || text == "infinity" || is_failed_formula(cell.text))
    return true;
  return text.find_first_not_of("0123456789+-./eE ") == text.npos && std::ranges::any_of(text, is_digit) &&
         (text.find(' ') == text.npos || text.find('/') != text.npos);
}

/// The delimiter under which most of the first lines have a number for each objective.
char find_delimiter(std::span<const std::string_view> lines, std::size_t dimension) {
  char best = ',';
  std::pair<std::size_t, std::size_t> best_score;
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    std::pair<std::size_t, std::size_t> score;
    for (const std::string_view line : lines.first(std::min<std::size_t>(lines.size(), 100))) {
      const auto numbers =
          static_cast<std::size_t>(std::ranges::count_if(split_row(line, delimiter), is_number));
      score.first += numbers >= dimension ? 1 : 0;
      score.second += std::min(numbers, dimension);
    }
    // A delimiter that does not occur would hide the columns of a header.
    const bool occurs =
        std::ranges::any_of(lines, [&](std::string_view line) { return line.find(delimiter) != line.npos; });
    if (occurs && score > best_score) {
      best = delimiter;
      best_score = score;
    }
  }
  return best;
}

std::vector<Row> read_rows(const ClaimContext& context) {
  // The lines keep their blanks, because a tab at the start is an empty cell.
  std::vector<std::string_view> lines = split(context.source.text, "\n");
  std::erase_if(lines, [](std::string_view line) {
    line = trimmed(line);
    return line.empty() || (line.starts_with('#') && !is_failed_formula(line)) || line.starts_with("sep=");
  });
  const char delimiter = find_delimiter(lines, context.dimension());
  std::vector<Row> rows;
  for (const std::string_view line : lines) {
    throw_if_stopped();
    Row row = split_row(line, delimiter);
    while (!row.empty() && row.back().text.empty()) row.pop_back();
    if (!row.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

/// With no header that names the objectives: every column that the rows use, less an unnamed index.
std::vector<std::size_t> used_columns(std::span<const Row> rows, const Row* header, std::size_t dimension) {
  std::vector<bool> used;
  for (const Row& row : rows) {
    used.resize(std::max(used.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) used[i] = used[i] || !row[i].text.empty();
  }
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i]) columns.push_back(i);
  }
  if (columns.size() == dimension + 1 && header != nullptr && header->size() == used.size() &&
      (*header)[columns[0]].text.empty()) {
    columns.erase(columns.begin());
  }
  return columns;
}

/// A header that names only some objectives cannot pick the columns, but it must not contradict their order.
void refuse_misplaced_names(const ClaimContext& context, const Row& header,
                            const std::vector<std::size_t>& columns) {
  for (std::size_t i = 0; i < std::min(columns.size(), context.dimension()) && columns[i] < header.size();
       ++i)
    context.refuse_misplaced(header[columns[i]].text, i, header[columns[i]].place);
}

}  // namespace

Reading read_csv_claim(const ClaimContext& context) {
  const std::vector<Row> all = read_rows(context);
  const std::size_t dimension = context.dimension();
  const auto names_of = [](const Row& row) {
    std::vector<std::string> names;
    for (const Cell& cell : row) names.push_back(cell.text);
    return names;
  };
  // Titles come first. A row that starts with a number is data, so that a slip in it is not skipped as a
  // title.
  auto first = all.begin();
  std::optional<std::vector<std::size_t>> named;
  for (; first != all.end() && !named; ++first) {
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(*first, is_number));
    if (numbers >= dimension || (numbers > 0 && (first->size() == dimension || is_number(first->front()))))
      break;
    named = context.places_among(names_of(*first));
    if (!named && first->size() == dimension && std::ranges::all_of(*first, is_decorated_number)) break;
  }
  const std::span<const Row> rows(first, all.end());
  if (rows.empty()) {
    throw context.error(trimmed(context.source.text),
                        "found no claim: expected result JSON, a trace, rows or a list of points, or the "
                        "output of PRISM, PRISM-games or Storm");
  }
  const Row* header = first == all.begin() ? nullptr : &*(first - 1);
  const std::vector<std::size_t> columns = named ? *named : used_columns(rows, header, dimension);

  if (header != nullptr && !named) refuse_misplaced_names(context, *header, columns);

  std::vector<Point> points;
  for (const Row& row : rows) {
    // The error belongs to a row with a cell too many or too few.
    if (columns.size() < dimension || (columns.size() > dimension && row.size() > columns[dimension])) {
      context.require_dimension(columns.size(), row[0].place);
    }
    if (named && row.size() > header->size())
      throw context.error(row.back().place, "this row has more cells than the header");
    points.emplace_back();
    for (const std::size_t column : std::span(columns).first(dimension)) {
      if (column >= row.size() || row[column].text.empty()) {
        throw context.error(row[std::min(column, row.size() - 1)].place,
                            fmt::format("this row has no number in column {}", column + 1));
      }
      const Cell& cell = row[column];
      points.back().push_back(context.not_negative(context.printed(cell.number, cell.place), cell.place));
    }
  }
  Reading file = context.frontier("csv", std::move(points));
  if (named && !std::ranges::is_sorted(columns))
    file.notes.emplace_back("the columns were matched with the objectives by name");
  if (header != nullptr && !named) {
    for (const std::size_t column : std::span(columns).first(dimension))
      file.other_names.push_back(column < header->size() ? (*header)[column].text : "");
    file.notes.push_back(fmt::format(
        "the header {} does not name the objectives, so the columns were matched with them by position",
        listed(names_of(*header))));
  }
  return file;
}

}  // namespace mobvi::formats
