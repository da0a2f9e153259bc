// How a JsonDocument is stored: what json_parser.cpp hands to json.cpp.
#pragma once

#include <deque>

#include "mobvi/formats/text/json.hpp"

namespace mobvi::formats {

/// Values in the order of the text, each container before its content and each key before its value.
struct JsonTree {
  struct Node {
    std::uint64_t offset : 48;
    JsonKind kind : 8;
    bool has_escapes : 1;
    /// For a container, the first node after its content. For a string with escapes, its place in
    /// `unescaped`. Otherwise the length of the text, without quotes.
    std::uint64_t extent;
  };

  const Source* source;
  Limits limits;
  std::deque<Node> nodes;
  std::deque<std::string> unescaped;

  /// The node that follows this one's content.
  std::size_t after(std::size_t node) const {
    const Node& n = nodes[node];
    return n.kind == JsonKind::array || n.kind == JsonKind::object ? n.extent : node + 1;
  }

  /// Of anything but a container.
  std::string_view text(std::size_t node) const {
    const Node& n = nodes[node];
    if (n.has_escapes) return unescaped[n.extent];
    return std::string_view(source->text).substr(n.offset + (n.kind == JsonKind::string ? 1 : 0), n.extent);
  }
};

}  // namespace mobvi::formats
