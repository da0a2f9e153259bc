// The results in a file that can be meant, as far as its text alone tells.
#pragma once

#include "mobvi/formats/claims/reading.hpp"

namespace mobvi::queries {

using Constants = std::map<std::string, std::string>;

/// Of the model and of the property.
Constants constants_of(const formats::Heading& heading);

class Candidates {
 public:
  /// Keeps the results that --result and the given constants allow. Throws InputError if there is none, or if
  /// they differ in a constant. The source must outlive it.
  Candidates(const formats::Source& claim, Constants given, const formats::ClaimOptions& options);

  /// Among all results of the file. Not empty.
  const std::vector<std::size_t>& places() const { return places_; }
  /// The given ones, and those that are left to the file.
  const Constants& constants() const { return constants_; }

  const formats::Heading& operator[](std::size_t place) const { return headings_.results[place]; }
  const std::vector<std::string>& unanswered() const { return headings_.unanswered; }
  std::size_t count_in_file() const { return headings_.results.size(); }

  formats::InputError error(std::size_t place, const std::string& cause) const;
  /// Lists two or more results, to be chosen among with these options.
  formats::InputError ambiguity(const std::vector<std::size_t>& among,
                                const char* options = "--result N") const;

 private:
  void choose_by_constants();

  const formats::Source* claim_;
  formats::Headings headings_;
  std::vector<std::size_t> places_;
  Constants constants_;
};

}  // namespace mobvi::queries
