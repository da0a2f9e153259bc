// From a model and a property to a checked answer. Give it the path of examples/courier.prism.
#include <iostream>

#include "mobvi/queries/question.hpp"
#include "mobvi/queries/solve.hpp"

int main(int argc, char** argv) try {
  using namespace mobvi;
  if (argc != 2) throw std::invalid_argument("usage: answer_query MODEL");
  const formats::Source property =
      formats::decode_source("property", R"(<<courier>> multi(R{"hours"}min=? [C], P>=0.9 [F "delivered"]))");
  const queries::Question question = queries::read_questions({argv[1], property}).at(0);
  if (!question.task) throw std::invalid_argument(question.refusal.value());

  const queries::Outcome outcome = queries::solve(*question.task);
  const queries::Value& hours = outcome.value.value();
  std::cout << "between " << hours.lower.value() << " and " << hours.upper.value() << " hours\n"
            << "rests on: " << to_string(outcome.evidence) << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
