// Short ways to build a model in the PRISM language and to say what came of it.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "mobvi/formats/models/prism/language.hpp"

namespace mobvi::test {

inline formats::Model build(const std::string& text, const formats::ReadOptions& options = {}) {
  return formats::prism::read_model({"m.prism", text}, options);
}

/// The error that building gives, or "no error".
inline std::string refusal(const std::string& text, const formats::ReadOptions& options = {}) {
  try {
    build(text, options);
  } catch (const formats::InputError& error) {
    return error.what();
  }
  return "no error";
}

/// Only the first line counts, since the next ones quote the input.
inline testing::AssertionResult says(const std::string& message, const std::string& part) {
  if (message.substr(0, message.find('\n')).find(part) != std::string::npos)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no '" << part << "' in: " << message.substr(0, 500);
}

/// "0110".
inline std::string bits(const StateMask& mask) {
  std::string text;
  for (const bool flag : mask) text += flag ? '1' : '0';
  return text;
}

inline std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) result += text;
  return result;
}

}  // namespace mobvi::test
