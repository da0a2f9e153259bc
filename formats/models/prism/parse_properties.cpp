// A properties file. It is first split into items, so that one mistake costs one property.
#include "mobvi/formats/models/prism/grammar.hpp"
#include "mobvi/formats/models/prism/parse_query.hpp"

namespace mobvi::formats::prism {
namespace {

class TokenReader : public Reader {
 public:
  using Reader::Reader;

  void lexeme(Text text) { tokens.push_back(text); }

  std::vector<Text> tokens;
};

}  // namespace

namespace grammar {
namespace {

struct lexeme : sor<identifier, number, seq<one<'"'>, quoted_text, opt<one<'"'>>>, two<'<'>, two<'>'>,
                    two<'['>, infix, any> {};
struct lexemes : seq<gap, star<token<on<lexeme, &TokenReader::lexeme>>>> {};

struct lone_declaration : seq<declaration, must<end_of_text>> {};

}  // namespace
}  // namespace grammar

namespace {

PropertySyntax parse_property(Tokens item, const Limits& limits) {
  PropertySyntax property;
  if (is_named(item) && item.size() > 2 && item[0].size() > 1 && item[0].ends_with('"')) {
    property.name = item[0].substr(1, item[0].size() - 2);
    item = item.subspan(2);
  }
  property.text = text_of(item);
  try {
    parse_query(item, limits, property);
  } catch (const Fault& fault) {
    property.fault = unsupported_operator(item).value_or(fault);
  }
  return property;
}

}  // namespace

PropertiesSyntax parse_properties(Text text, const Limits& limits) {
  TokenReader file(text, limits);
  grammar::read<grammar::lexemes>(text, file);
  PropertiesSyntax syntax;
  for (const Tokens item : split_items(file.tokens)) {
    if (is_declaration(item)) {
      TokenReader reader(text_of(item), limits);
      reader.declarations = std::move(syntax.declarations);
      grammar::read<grammar::lone_declaration>(text_of(item), reader);
      syntax.declarations = std::move(reader.declarations);
    } else {
      syntax.properties.push_back(parse_property(item, limits));
    }
  }
  return syntax;
}

}  // namespace mobvi::formats::prism
