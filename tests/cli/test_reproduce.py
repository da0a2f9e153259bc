"""mobvi reproduce. It runs in a scratch folder, where it can find no example file."""

import unittest
from xml.etree import ElementTree

from support import EXAMPLES, CliTest


def rows_with(verdict, report):
    return [row for row in report["rows"] if row["verdict"] == verdict]


class ReproduceTest(CliTest):
    def test_covers_every_figure_and_ordering(self):
        report = self.mobvi_json("reproduce")
        self.assertEqual(report["format"], "mobvi-reproduction/1")
        self.assertEqual(report["agrees"] + report["corrected"], len(report["rows"]))
        self.assertEqual({row["place"] for row in report["rows"]},
                         {"Fig. 1", "Sec. 2.4", "Sec. 3.1", "Sec. 3.2", "Fig. 3", "Fig. 4a", "Fig. 4b", "Fig. 5",
                          "Fig. 6", "Fig. 7a", "Fig. 7b", "Fig. 7c", "Sec. 4.3", "Fig. 8", "Alg. 2"})
        orderings = {row["subject"].split(":")[0] for row in report["rows"] if row["place"] == "Sec. 3.2"}
        self.assertEqual(len(orderings), 13)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_says_where_the_paper_is_wrong(self):
        found = {(row["place"], row["computed"]) for row in rows_with("corrected", self.mobvi_json("reproduce"))}
        self.assertEqual(found, {("Sec. 3.2", "(3/10, 1, 1); (3/10, 3/5, 3/10)"),
                                 ("Sec. 3.2", "(3/5, 1, 1); (3/5, 4/5, 3/5)"),
                                 ("Sec. 3.2", "stays at the values"),
                                 ("Fig. 4a", "1/2 and 7/10"), ("Fig. 4b", "7/10"),
                                 ("Sec. 4.3", "0.173 to 0.174"), ("Alg. 2", "0")})
        self.assertRegex(self.mobvi("reproduce").stdout, r"paper wrong +Fig\. 4b .* 7/10\n +the paper has +1/2\n")

    def test_an_unexpected_value_fails(self):
        report = self.mobvi_json("reproduce", "--without-repair", "whole-best-exit", status=1)
        self.assertEqual([row["place"] for row in rows_with("unexpected", report)], ["Fig. 4b"])
        text = self.mobvi("reproduce", "--without-repair", "outside-mecs", status=1).stdout
        self.assertRegex(text, r"UNEXPECTED +Fig\. 8 +values")

    def test_draws_eight_figures(self):
        files = self.mobvi_json("reproduce", "--out", 'new "folder"/figures')["figures"]
        self.assertEqual(files, [f'new "folder"/figures/figure{n}.svg' for n in range(1, 9)])
        for number, name in enumerate(files, 1):
            svg = ElementTree.parse(self.folder / name)
            self.assertTrue(svg.findtext("{*}title").startswith(f"Figure {number}:"))
            self.assertGreater(len(svg.findall("{*}path")), 10)

    def test_refuses_bad_options(self):
        self.write("file", "")
        self.assertIn("--out", self.mobvi("reproduce", "--out", "file", status=2).stderr)
        self.assertIn("--without-repair", self.mobvi("reproduce", "--without-repair", "none", status=2).stderr)

    def test_the_example_files_solve_with_checks_on(self):
        expected = {"figure2": [["3/10"]], "figure7": [["0", "0", "0"]], "figure8": [["1/10"]]}
        for name, vertices in expected.items():
            result = self.mobvi_json("solve", EXAMPLES / "paper" / f"{name}.json", "--epsilon", "0")
            self.assertEqual(result["upper"]["vertices"], vertices)
        result = self.mobvi_json("solve", EXAMPLES / "paper" / "figure5.json", "--epsilon", "0")
        self.assertIn(["1/5", "2/5", "2/5"], result["upper"]["vertices"])


if __name__ == "__main__":
    unittest.main()
