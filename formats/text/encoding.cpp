// decode_source of source.hpp.
#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "mobvi/formats/text/source.hpp"

namespace mobvi::formats {
namespace {

using namespace std::string_view_literals;

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::size_t width;
  bool big_endian;
};

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80 >> followers) | (code >> (6 * followers)));
  for (int i = followers - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

bool is_character(char32_t code) { return code < 0xD800 || (code >= 0xE000 && code <= 0x10FFFF); }

/// The length of the well-formed UTF-8 sequence of several bytes that starts the text, or 0.
std::size_t sequence_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  char32_t code = lead & (0x7F >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3F);
  }
  const char32_t least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
  return code >= least && is_character(code) ? length : 0;
}

/// Windows-1252 is Latin-1 with printable characters in place of a block of control codes.
char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u16string_view block = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(block.size() == 32);
  return byte < 0xA0 ? block[byte - 0x80] : byte;
}

std::optional<WideEncoding> detect_wide(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xFF\xFE")) return WideEncoding{2, false};
  if (bytes.starts_with("\xFE\xFF")) return WideEncoding{2, true};
  // With no mark: our formats are mostly ASCII, which UTF-16 pads with zero bytes on one side.
  const std::size_t units = std::min<std::size_t>(bytes.size(), 4096) / 2;
  std::size_t even = 0;
  std::size_t odd = 0;
  for (std::size_t i = 0; i < units; ++i) {
    even += bytes[2 * i] == 0 ? 1 : 0;
    odd += bytes[2 * i + 1] == 0 ? 1 : 0;
  }
  if (4 * odd > units && odd > 8 * even) return WideEncoding{2, false};
  if (4 * even > units && even > 8 * odd) return WideEncoding{2, true};
  return std::nullopt;
}

std::string from_wide(const std::string& name, std::string_view bytes, WideEncoding encoding) {
  std::size_t at = 0;
  const auto broken = [&](std::string_view cause) {
    return InputError{fmt::format("{}: the UTF-{} text {} at byte {}", name, 8 * encoding.width, cause, at)};
  };
  const auto next_unit = [&] {
    if (bytes.size() - at < encoding.width) throw broken("is cut off in the middle of a character");
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.width; ++i) {
      const std::size_t place = encoding.big_endian ? i : encoding.width - 1 - i;
      unit = unit << 8 | static_cast<unsigned char>(bytes[at + place]);
    }
    at += encoding.width;
    return unit;
  };
  std::string text;
  while (at < bytes.size()) {
    char32_t code = next_unit();
    if (encoding.width == 2 && code >= 0xD800 && code < 0xDC00) {
      const char32_t low = next_unit();
      if (low >= 0xDC00 && low < 0xE000) code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
    }
    if (!is_character(code)) throw broken("has an invalid character");
    append_utf8(text, code);
  }
  return text;
}

/// Whether the bytes are ASCII with "\n" line ends. It has no early exit, so that it is vectorized.
bool is_plain(std::string_view bytes) {
  unsigned char unusual = 0;
  for (const char c : bytes) unusual |= (c & 0x80) | (c == '\r' ? 1 : 0);
  return unusual == 0;
}

std::string normalized(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto byte = static_cast<unsigned char>(bytes[0]);
    std::size_t length = 1;
    if (byte == '\r') {
      text += '\n';
      // A text-mode copy of a Windows file has "\r\r\n".
      length = bytes.starts_with("\r\r\n") ? 3 : bytes.starts_with("\r\n") ? 2 : 1;
    } else if (byte < 0x80) {
      text += bytes[0];
    } else if (bytes.starts_with("\xEF\xBB\xBF") && (text.empty() || text.back() == '\n')) {
      length = 3;  // Joining files leaves a mark at the start of each.
    } else if (const std::size_t whole = sequence_length(bytes); whole > 0) {
      length = whole;
      text += bytes.substr(0, length);
    } else {
      append_utf8(text, from_windows_1252(byte));
    }
    bytes.remove_prefix(length);
  }
  return text;
}

}  // namespace

Source decode_source(std::string name, std::string bytes) {
  for (const std::string_view magic : {"\x1F\x8B"sv, "PK\3\4"sv, "\xFD\x37zXZ"sv, "\x28\xB5\x2F\xFD"sv}) {
    if (bytes.starts_with(magic)) {
      throw InputError(name +
                       ": this is a compressed file or a workbook; unpack it or save it as text first");
    }
  }
  if (const auto wide = detect_wide(bytes)) bytes = from_wide(name, bytes, *wide);
  if (bytes.find('\0') != std::string::npos) throw InputError(name + ": this is binary data, not text");
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS.
  if (!is_plain(bytes)) bytes = normalized(bytes);
  return {std::move(name), std::move(bytes)};
}

}  // namespace mobvi::formats
