"""Models as people save them, `mobvi info` and `mobvi convert`."""

import json
import os
import unittest

from support import EXAMPLES, CliTest

RUNNING = EXAMPLES / "running.json"
BOX = [["1/2", "1/2"]]
TRA = "# café\n2:3 3 4\n0:2 0 0 0.5 a\n0:2 0 1 0.5 a\n0:2 1 0 1 b\n1:0 0 1 1\n"
LAB = '0="init" 1="deadlock" 2="goal"\n0: 0\n1: 2\n'
PRISM = "// café\nmdp\nconst N;\nmodule m\n  x : [0..N];\n  [] true -> (x'=min(x+1,N));\nendmodule\nlabel \"done\" = x=N;\n"


def saved_ways(text):
    yield text.encode("utf-8-sig")
    yield text.replace("\n", "\r\n").encode("utf-16")
    yield text.encode("utf-16-be")
    yield text.encode("latin-1")
    yield text.replace("\n", "\r").encode()
    yield text.replace("\n", "\n\n").replace(" ", "\t").rstrip().encode()


class Reading(CliTest):
    def test_info_needs_no_target_or_coalition(self):
        self.write("m.lab", LAB)
        info = self.mobvi_json("info", self.write("m.tra", TRA))
        self.assertEqual([info[key] for key in ("states", "choices", "transitions")], [2, 3, 4])
        self.assertEqual([player["states"] for player in info["players"]], [1, 0, 1])
        self.assertEqual(info["end_components"], {"count": 2, "with_exit": 1, "largest": 1})
        self.assertIn("goal (1 state)", self.mobvi("info", "m.lab").stdout)

    def test_every_way_of_saving_gives_the_same_model(self):
        for name, text, options in (("my game.JSON", RUNNING.read_text(), []), ("my game.TRA", TRA, []),
                                    ("my game.NM", PRISM, ["--const", "N=2"])):
            self.write("my game.LAB", LAB)
            clean = self.mobvi_json("info", self.write(name, text), *options)
            for content, labels in zip(saved_ways(text), saved_ways(LAB)):
                self.write("my game.LAB", labels)
                self.assertEqual(self.mobvi_json("info", self.write(name, content), *options), clean)
            piped = text + LAB if text is TRA else text
            self.assertEqual(self.mobvi_json("info", "-", *options, stdin=piped), clean)

    def test_bad_choices_say_what_there_is(self):
        self.write("m.lab", LAB)
        self.write("m.tra", TRA)
        self.write("m.nm", PRISM)
        for arguments, words in ((["m.tra", "--target", "goal"], "the players are '0', '1', '2'"),
                                 (["m.tra", "--maximizer", "0"], "the labels are"),
                                 (["m.tra", "--maximizer", "0", "--target", "gaol"], "did you mean 'goal'"),
                                 (["m.nm", "--const", "N=2", "--target", "dnoe"], "'done'"),
                                 (["m.nm", "--const", "N"], "NAME=VALUE"),
                                 (["m.nm", "--const", "N=1,N=2"], "twice"),
                                 ([RUNNING, "--const", "N=1"], "unknown constant 'N'"),
                                 ([RUNNING, "--max-states", "9"], "--max-states"),
                                 ([RUNNING, "--max-transitions", "9"], "--max-transitions"),
                                 ([self.write("empty.json", "\n")], "empty"),
                                 (["."], "directory")):
            self.assertIn(words, self.mobvi("solve", *arguments, status=2).stderr)

    def test_other_tools_formats_are_named(self):
        jani = '{"jani-version": 1, "type": "mdp"}'
        for name, content, kind in (("m.jani", jani, "JANI"), ("m.json", jani, "JANI"), ("m.drn", "x", "DRN"),
                                    ("m", "// Exported\n@type: MDP\n", "DRN"), ("m.umb", b"\0", "UMB"),
                                    ("m.umb.gz", b"\x1f\x8b", "UMB")):
            message = self.mobvi("info", self.write(name, content), status=2).stderr
            self.assertRegex(message, f"(?s)this is a {kind} file.*prism -importmodel")

    def test_explicit_files_of_every_kind_answer_a_query(self):
        for name, files, goal in (
            ("dead.tra", {"dead.tra": "3 1 2\n0 0 1 0.2\n0 0 2 0.8\n", "dead.lab": LAB}, '"goal" & "deadlock"'),
            ("vars.tra", {"vars.tra": "3 2\n0 1 0.2\n0 2 0.8\n", "vars.sta": "(n,ok)\n0:(0,true)\n1:(-4,true)\n"
                          "2:(-4,false)\n"}, "ok & n<0"),
            ("storm", {"storm": "mdp\n0 0 1 0.2\n0 0 2 0.8\n",
                       "storm.lab": "#DECLARATION\ninit goal\n#END\n0 init\n1 goal\n"}, '"goal"'),
            ("m.pexp", {"m.pexp": "# Transitions (DTMC)\n3 2\n0 1 0.2\n0 2 0.8\n\n# Labels\n" + LAB
                        + "\n# Reward structure\n# State rewards\n3 0\n", "m.lab": "another model's"}, '"goal"'),
        ):
            for file, text in files.items():
                self.write(file, text)
            self.assertEqual(self.mobvi_json("solve", name, "--target", goal)["upper"]["vertices"], [["1/5"]])

    def test_reward_files_are_found_by_their_names(self):
        def found(model):
            return [(r["name"], r["states"], r["choices"]) for r in self.mobvi_json("info", model)["rewards"]]

        self.write("m.tra", TRA)
        self.write("m1.SREW", '# Reward structure "time"\n2 1\n0 3\n')
        self.write("m2.srew", "2 2\n0 1\n1 -1\n")
        self.write("m4.srew", "2 0\n")
        self.write("m1.trew", "2 3 1\n0 1 0 5\n")
        self.assertEqual(found("m.tra"), [("time", 1, 1), ("", 2, 0)])
        self.assertRegex(self.mobvi("info", "m.tra").stdout, r"time \(1 state, 1 choice\)\n +number 2 .*negative")
        self.write("m2.tra", TRA)
        self.assertEqual((found("m.tra"), found("m2.srew")), ([("time", 1, 1)], [("", 2, 0)]))

        self.write("s.tra", "dtmc\n0 1 1\n1 1 1\n")
        self.write("s.state.rew", "0 1\n1 1\n")
        self.write("s.flips.trans.rew", "0 1 2\n")
        self.assertEqual(found("s.tra"), [("", 2, 0), ("flips", 0, 1)])

    def test_info_draws_the_game(self):
        self.mobvi("info", RUNNING, "--dot", "g.dot")
        self.assertIn("digraph", (self.folder / "g.dot").read_text())


class Converting(CliTest):
    def convert(self, model, to, output, *options, **keywords):
        return self.mobvi("convert", model, "--to", to, "--output", output, *options, **keywords)

    def test_every_format_has_the_same_frontier(self):
        for to, name in (("json", "m.json"), ("explicit", "m.tra"), ("prism", "m.prism"),
                         ("prism-games-rewards", "r.tra")):
            self.convert(RUNNING, to, name)
            for options in ([], ["--maximizer", "0", "--target", "t1", "--target", "t2"]):
                self.assertEqual(self.mobvi_json("solve", name, "--epsilon", "0", *options)["lower"]["vertices"], BOX)

    def test_a_pipe_of_conversions_gives_back_the_game(self):
        explicit = self.convert(RUNNING, "explicit", "-").stdout
        self.assertEqual(json.loads(self.convert("-", "json", "/dev/stdout", stdin=explicit).stdout),
                         json.loads(RUNNING.read_text()))

    def test_players_stay_until_a_coalition_is_chosen(self):
        self.write("m.lab", LAB)
        self.convert(self.write("m.tra", TRA), "prism", "all.prism")
        self.assertEqual(len(self.mobvi_json("info", "all.prism")["players"]), 3)
        self.convert("m.tra", "json", "m.json", status=2)
        self.convert("all.prism", "json", "m.json", "--maximizer", "p2")
        game = json.loads((self.folder / "m.json").read_text())
        self.assertEqual([state["player"] for state in game["states"]], ["max", "min"])
        self.assertEqual(game["objectives"], [{"name": "goal", "targets": ["1"]}])

    def test_files_are_written_together_or_not_at_all(self):
        (self.folder / "m.sta").mkdir()
        self.convert(RUNNING, "explicit", "m", status=2)
        self.assertEqual(os.listdir(self.folder), ["m.sta"])

    def test_the_model_is_not_overwritten(self):
        self.convert(RUNNING, "explicit", "m")
        self.assertIn("is an input", self.convert("m.tra", "prism-games-rewards", "m", status=2).stderr)

    def test_only_our_own_stale_reward_files_are_deleted(self):
        self.convert(RUNNING, "prism-games-rewards", "m")
        self.write("m.trew", "by hand")
        self.assertIn("'m.trew' was there before", self.convert(RUNNING, "explicit", "m").stderr)
        self.assertEqual(sorted(os.listdir(self.folder)), ["m.lab", "m.names", "m.props", "m.sta", "m.tra", "m.trew"])

    def test_a_named_pipe_stays_one(self):
        os.mkfifo(self.folder / "pipe")
        reader = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.convert(RUNNING, "json", "pipe")
        self.assertEqual(json.loads(os.read(reader, 65536))["initial"], "p")


if __name__ == "__main__":
    unittest.main()
