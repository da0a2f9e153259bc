"""Models in the PRISM language, as a user gives them to the program."""

import json
import unittest

from support import EXAMPLES, CliTest

RUNNING = EXAMPLES / "running.prism"
PURSUIT = EXAMPLES / "pursuit.prism"

# One throw of a coin that shows heads with probability p, or a safe way to tails.
COIN = """mdp
const double p;
module coin
  side : [0..2];
  [throw] side=0 -> p : (side'=1) + 1-p : true;
  [place] side=0 -> (side'=2);
  [rest] side>0 -> true;
endmodule
label "heads" = side=1;
"""


class PrismTest(CliTest):
    def sizes(self, *arguments, **options):
        info = self.mobvi_json("info", *arguments, **options)
        return info["states"], info["choices"], info["transitions"]

    def test_the_running_example_is_the_same_game_in_both_formats(self):
        def sets(*arguments):
            result = self.mobvi_json("solve", *arguments, "--epsilon", "0", "--all-states")
            return result["states"]

        names = [state["name"] for state in json.loads((EXAMPLES / "running.json").read_text())["states"]]
        expected = sets(EXAMPLES / "running.json")
        found = sets(RUNNING, "--maximizer", "maximizer", "--target", "t1", "--target", "s=both | s=second")
        self.assertEqual(found, {f"(s={i})": expected[name] for i, name in enumerate(names)})
        self.assertEqual(self.sizes(RUNNING), self.sizes(EXAMPLES / "running.json"))

    def test_the_example_properties(self):
        results = self.mobvi_json("solve", RUNNING, "--props", EXAMPLES / "running.props")["results"]
        by_name = {result["name"]: result for result in results}
        self.assertEqual(by_name["frontier"]["lower"]["vertices"], [["1/2", "1/2"]])
        self.assertIs(by_name["inside"]["answer"], True)
        self.assertIs(by_name["outside"]["answer"], False)
        self.assertEqual(by_name["constrained"]["value"], {"lower": "1/2", "upper": "1/2"})
        self.assertEqual(by_name["either"]["value"], {"lower": "9/10", "upper": "9/10"})

    def test_the_pursuit_game_has_its_closed_form_size(self):
        for n in (2, 5):
            moves = 2 * 4 * n * (n - 1) * (n * n - 1)
            caught = 2 * n * n
            self.assertEqual(self.sizes(PURSUIT, "--const", f"N={n}"),
                             (2 * n**4, moves + caught, 2 * moves + caught))

    def test_a_constant_may_belong_to_the_model_or_to_the_properties(self):
        self.write("coin.prism", COIN)
        self.write("coin.props", 'const double bound;\nmulti(P>=bound [F "heads"], P>=bound [F side=2])')
        run = ("solve", "coin.prism", "--props", "coin.props", "--const")
        self.assertIs(self.mobvi_json(*run, "p=1/3,bound=0.4")["answer"], True)
        self.assertIs(self.mobvi_json(*run, "p=1/3,bound=0.6")["answer"], False)
        self.assertIn("did you mean 'bound'", self.mobvi(*run, "p=1/3,bond=0.4", status=2).stderr)
        self.assertIn("--const bound=", self.mobvi(*run, "p=1/3", status=2).stderr)
        self.assertIn("--const p=", self.mobvi(*run, "bound=0.4", status=2).stderr)

    def test_files_as_people_save_them(self):
        text = "// pièce\n" + COIN.replace("  ", "\t").rstrip()
        saved = {"bom.prism": text.encode("utf-8-sig"), "wide.nm": text.encode("utf-16"),
                 "latin.prism": text.encode("latin-1"), "my coin.PRISM": text.replace("\n", "\r\n\r\n").encode()}
        for name, content in saved.items():
            self.assertEqual(self.sizes(self.write(name, content), "--const", "p=0.5"), (3, 4, 5), name)
        self.assertEqual(self.sizes("-", "--const", "p=0.5", stdin=text), (3, 4, 5))

    def test_an_error_shows_its_place_and_text(self):
        self.write("coin.prism", COIN.replace("[place] side=0", "[place] sied=0"))
        error = self.mobvi("info", "coin.prism", "--const", "p=1", status=2).stderr
        self.assertIn("coin.prism:6:11: unknown name 'sied'; did you mean 'side'?", error)
        self.assertIn("[place] sied=0 -> (side'=2);", error)

    def test_who_a_property_is_about(self):
        self.write("coin.prism", COIN)

        def ask(text):
            return self.mobvi("solve", "coin.prism", "--const", "p=1/4", "--property", text).stdout

        for text, answer in [('<<>> Pmax=? [F side=2]', "1"), ('Pmax>=0.2 [F "heads"]', "true"),
                             ('Pmin>=0.2 [F "heads"]', "false"), ('<<>> P>=0.2 [F "heads"]', "false")]:
            self.assertRegex(ask(text), rf"answer +{answer}\s", text)
        both = '<<maximizer>> P>=0.4 [F "t1"] & P>=0.4 [F "t2"]'
        self.assertIn("write <<maximizer>> (", self.mobvi("solve", RUNNING, "--property", both, status=2).stderr)

    def test_an_endless_model_stops_at_a_limit(self):
        self.write("endless.prism", "dtmc module m x : int; [] true -> (x'=x+1); endmodule")
        self.assertIn("--max-states", self.mobvi("info", "endless.prism", "--max-states", "1000", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
