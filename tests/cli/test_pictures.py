"""solve --plot and info --dot, read back by an XML parser and by Graphviz."""

import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from support import EXAMPLES, CliTest

NAMES = ["x<2 & y>1", '"a" \\N &lt;', "]]><b/>", "größe\\"]


def game(names):
    """Maximizer picks one of these states, each the target of an objective of the same name."""
    return {"format": "mobvi-game/1", "initial": "start",
            "objectives": [{"name": name, "targets": [name]} for name in names],
            "states": [{"name": "start", "player": "max", "actions": [{"name": n, "to": {n: "1"}} for n in names]}]
            + [{"name": n, "player": "min", "actions": [{"name": "stay", "to": {n: "1"}}]} for n in names]}


def texts(svg):
    return {node.text.strip() for node in ElementTree.fromstring(svg).iterfind(".//{*}text") if node.text}


class PicturesTest(CliTest):
    def test_a_plot_names_its_axes_in_every_dimension(self):
        for count in range(1, len(NAMES) + 1):
            self.mobvi("solve", self.write("game.json", game(NAMES[:count])), "--plot", "plot.svg")
            self.assertLessEqual({*NAMES[:count], "gap"}, texts((self.folder / "plot.svg").read_bytes()))

    def test_a_run_cut_short_is_plotted_too(self):
        self.mobvi("solve", EXAMPLES / "running.json", "--as-printed", "--max-iterations", 6, "--plot", "plot.svg",
                   status=3)
        # The axes reach past the spike's tip at 0.7.
        self.assertIn("0.8", texts((self.folder / "plot.svg").read_bytes()))

    @unittest.skipUnless(shutil.which("dot"), "needs Graphviz")
    def test_graphviz_shows_names_as_they_are(self):
        self.mobvi("info", self.write("game.json", game(NAMES)), "--dot", "game.dot")
        done = subprocess.run(["dot", "-Tsvg", self.folder / "game.dot"], capture_output=True, check=True)
        self.assertEqual(done.stderr, b"")
        self.assertLessEqual({*NAMES, *("{" + name + "}" for name in NAMES)}, texts(done.stdout))

    def test_a_large_game_is_refused_and_leaves_no_file(self):
        large = game([f"s{i}" for i in range(200)])
        del large["objectives"][1:]
        done = self.mobvi("info", self.write("game.json", large), "--dot", "game.dot", status=2)
        self.assertIn("too large to draw: it has 201 states", done.stderr)
        self.assertFalse((self.folder / "game.dot").exists())


if __name__ == "__main__":
    unittest.main()
