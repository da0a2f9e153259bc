// Errors inside the PRISM reader, which name their place by the text itself.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "mobvi/formats/text/source.hpp"

namespace mobvi::formats::prism {

/// A view into a Source, which is thus a name and its place at once.
using Text = std::string_view;

/// The public functions turn this into an InputError.
struct Fault : std::runtime_error {
  Fault(Text where, const std::string& cause) : std::runtime_error(cause), place(where) {}
  Text place;
};

inline bool lies_in(Text place, const Source& source) {
  const std::less_equal<> precedes;
  const char* begin = source.text.data();
  return precedes(begin, place.data()) && precedes(place.data(), begin + source.text.size());
}

inline InputError locate(const Fault& fault, const Source& source) {
  if (!lies_in(fault.place, source)) return InputError{source.name + ": " + fault.what()};
  return error_at(source, static_cast<std::size_t>(fault.place.data() - source.text.data()), fault.what());
}

}  // namespace mobvi::formats::prism
