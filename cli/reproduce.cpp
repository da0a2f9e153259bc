#include "mobvi/paper/reproduce.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/text/json_text.hpp"
#include "mobvi/formats/text/output_file.hpp"

namespace mobvi::cli {
namespace {

using paper::Row;
using paper::Verdict;

auto count(const std::vector<Row>& rows, Verdict verdict) {
  return std::ranges::count(rows, verdict, &Row::verdict);
}

void print_text(const std::vector<Row>& rows, const std::vector<std::string>& files) {
  std::vector<std::vector<std::string>> table{{"verdict", "where", "what", "computed"}};
  for (const Row& row : rows) {
    const std::string verdict = row.verdict == Verdict::agrees      ? "agrees"
                                : row.verdict == Verdict::corrected ? "paper wrong"
                                                                    : "UNEXPECTED";
    table.push_back({verdict, row.place, row.subject, row.computed});
    if (row.stated != row.computed) table.push_back({"", "", "  the paper has", row.stated});
    if (row.verdict == Verdict::unexpected && row.expected != row.stated) {
      table.push_back({"", "", "  we document", row.expected});
    }
  }
  print_table(table);
  fmt::print("\n{} rows: {} agree with the paper, {} correct it as documented, {} unexpected.\n", rows.size(),
             count(rows, Verdict::agrees), count(rows, Verdict::corrected), count(rows, Verdict::unexpected));
  if (!files.empty()) fmt::print("Drew {} to {}.\n", printable(files.front()), printable(files.back()));
}

std::string row_json(const Row& row) {
  return formats::JsonObject()
      .add_string("place", row.place)
      .add_string("subject", row.subject)
      .add_string("paper", row.stated)
      .add_string("expected", row.expected)
      .add_string("computed", row.computed)
      .add_string("verdict", to_string(row.verdict))
      .text();
}

void print_json(const std::vector<Row>& rows, const std::vector<std::string>& files) {
  formats::JsonObject json;
  json.add_string("format", "mobvi-reproduction/1");
  for (const Verdict verdict : {Verdict::agrees, Verdict::corrected, Verdict::unexpected}) {
    json.add(to_string(verdict), std::to_string(count(rows, verdict)));
  }
  json.add("rows", formats::json_array(rows, row_json)).add("figures", formats::json_strings(files));
  fmt::print("{}\n", json.text());
}

std::vector<std::string> save(const std::vector<paper::Picture>& pictures, const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw formats::InputError(fmt::format("--out: cannot make the folder '{}': {}", folder, error.message()));
  std::vector<std::string> files;
  for (const paper::Picture& picture : pictures) {
    files.push_back(std::filesystem::path(folder) / picture.file_name);
    formats::write_file(files.back(), picture.svg);
  }
  return files;
}

class Reproduce : public Command {
 public:
  Description describe() const override {
    return {"reproduce",
            "Compute the paper's examples and figures, and compare them with what it states",
            {"mobvi reproduce --out figures", "mobvi reproduce --without-repair whole-best-exit  # exits 1"}};
  }

  void declare(Arguments& arguments) override {
    arguments.text({"--out", "DIR", "Draw Figures 1 to 8 as SVG files into this folder"}, out_);
    arguments.repeated({"--without-repair", "NAME", "Solve without this repair, to see which rows need it"},
                       without_);
  }

  ExitStatus run(OutputFormat format) override {
    const paper::Reproduction found = paper::reproduce(repairs());
    const std::vector<std::string> files = out_ ? save(found.pictures, *out_) : std::vector<std::string>{};
    (format == OutputFormat::json ? print_json : print_text)(found.rows, files);
    return count(found.rows, Verdict::unexpected) == 0 ? ExitStatus::done : ExitStatus::failed;
  }

 private:
  Repairs repairs() const {
    try {
      return Repairs::without(without_);
    } catch (const std::invalid_argument& error) {
      throw formats::InputError(std::string("--without-repair: ") + error.what());
    }
  }

  std::optional<std::string> out_;
  std::vector<std::string> without_;
};

}  // namespace

std::unique_ptr<Command> reproduce_command() { return std::make_unique<Reproduce>(); }

}  // namespace mobvi::cli
