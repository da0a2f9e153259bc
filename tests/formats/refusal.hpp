// Asserting that input is refused, and why.
#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "mobvi/formats/text/source.hpp"

namespace mobvi::test {

inline testing::AssertionResult refuses(const std::function<void()>& action, std::string_view words) {
  try {
    action();
  } catch (const formats::InputError& error) {
    if (std::string_view(error.what()).find(words) != std::string_view::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the message lacks \"" << words << "\": " << error.what();
  }
  return testing::AssertionFailure() << "accepted, though it should say \"" << words << "\"";
}

}  // namespace mobvi::test
