// What `mobvi solve` prints for one question.
#pragma once

#include <string>

#include "mobvi/cli/questions.hpp"
#include "mobvi/formats/results/result_json.hpp"

namespace mobvi::cli {

void print_report(const Question& question, const Result& result, const formats::ResultExtras& extras);

std::string json_report(const Question& question, const std::string& engine, const Result& result,
                        const formats::ResultExtras& extras);

/// The entry of a refused property among the results of a file.
std::string json_refusal(const Question& question);

/// Marks the place of a refused property among the reports.
void print_refusal(const Question& question);

}  // namespace mobvi::cli
