#include "harness.hpp"

#include <cstdio>
#include <cstdlib>

#include "mobvi/formats/models/convert.hpp"
#include "mobvi/formats/models/explicit_reader.hpp"
#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/models/read_model.hpp"

namespace mobvi::fuzz {

using namespace formats;

namespace {

[[noreturn]] void fail(const std::string& expected, const std::string& found) {
  std::fprintf(stderr, "a round trip turned\n%s\ninto\n%s\n", expected.c_str(), found.c_str());
  std::abort();
}

}  // namespace

ReadOptions small_limits() {
  ReadOptions options;
  options.limits = {.max_states = 100, .max_transitions = 1000, .max_nesting = 100, .max_digits = 400};
  return options;
}

int feed(const std::uint8_t* data, std::size_t size, const std::function<void(const Source&)>& read) {
  try {
    read(decode_source("input", std::string(data, data + size)));
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}

const Model& sample_model() {
  static const Model model = prism::read_model({"sample", R"(smg
    const N = 2;
    formula done = x = N;
    player p1 [go], [wait] endplayer
    player p2 [flip], [stay] endplayer
    module m
      x : [0..N];
      y : bool;
      [go] x = 0 -> 0.5 : (x' = 1) + 0.5 : (y' = true);
      [wait] x = 0 -> true;
      [flip] x = 1 -> (x' = 2) & (y' = !y);
      [stay] x > 0 -> true;
    endmodule
    label "a" = done;
    label "b" = y;)"});
  return model;
}

const Game& sample_game() {
  static const Game game = make_game(sample_model(), {"p1"}, find_objectives(sample_model(), {"a", "b"}));
  return game;
}

void require_round_trips(const Model& model) {
  const std::string json = convert(model, ModelFormat::json, "m").files[0].text;
  const auto require_same = [&](const Model& other) {
    if (write_json_game(other) != json) fail(json, write_json_game(other));
  };
  try {
    require_same(read_json_game(decode_source("json", json)));
    std::string joined;
    for (const FileText& file : convert(model, ModelFormat::explicit_files, "m").files) joined += file.text;
    const Source source = decode_source("explicit", joined);
    require_same(read_explicit({&source}));
  } catch (const InputError& error) {
    fail(json, error.what());
  }
}

}  // namespace mobvi::fuzz
