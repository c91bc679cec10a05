"""Tests of what happens to figures between a case and the manual. They need no lopinf."""

import contextlib
import io
import math
import shutil
import unittest

import catalog
import outcomes
import runner
from figures import Figure, Note, Skipped
from manual import blocks, markdown, page
from outcomes import Outcome
from paths import ROOT, scratch


def quietly(function, *arguments):
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        return function(*arguments)


def copy_of_the_page():
    return shutil.copyfile(ROOT / "docs/accuracy.md", scratch("accuracy.md"))


def outcomes_for_the_first_table(value):
    found = {row.case: Outcome(row.case, "1.0") for row in blocks.ROWS}
    for row in blocks.ROWS:
        found[row.case].figures += [Figure(name, value, 0.05) for name in row.figures]
    return list(found.values())


class RunningTests(unittest.TestCase):
    def test_a_case_that_breaks_keeps_its_earlier_figures_and_falls_short(self):
        def case():
            yield Figure("first", 1, 2)
            raise IndexError("no second")

        outcome = quietly(runner.run, "broken", case, "1.0")
        self.assertEqual([Figure("first", 1, 2)], outcome.figures)
        self.assertEqual(["broken: IndexError: no second"], outcome.shortfalls)

    def test_a_skip_hides_no_miss_before_it(self):
        def case():
            yield Figure("first", 3, 2)
            raise Skipped("no data")

        outcome = quietly(runner.run, "partial", case, "1.0")
        self.assertEqual("no data", outcome.skip_reason)
        self.assertEqual(["partial: first 3 (at most 2)"], outcome.shortfalls)

    def test_nan_and_a_value_below_the_range_miss(self):
        self.assertTrue(Figure("error", math.nan, 1).misses)
        self.assertTrue(Figure("error", 0.1, at_least=0.2, at_most=1).misses)
        self.assertFalse(Figure("error", 1, 1).misses)

    def test_a_kept_outcome_reads_back(self):
        folder = scratch("results").parent
        outcome = Outcome("a", "1.0", [Figure("in µm", math.inf, 5), Figure("free", 0.1)], [Note("n", "t")], "failed")
        outcomes.keep(outcome, folder)
        self.assertEqual([outcome], outcomes.kept(["a", "never-run"], folder))

    def test_names_select_each_case_once_and_an_unknown_one_is_refused(self):
        sections = catalog.sections(scratch("results"), 1, [0])
        self.assertEqual(["rod", "forced-sloshing"], list(catalog.select(sections, ["rod", "response", "rod"])))
        with self.assertRaisesRegex(ValueError, "'rods'"):
            catalog.select(sections, ["rods"])


class ManualTests(unittest.TestCase):
    def test_a_figure_gets_a_third_digit_where_two_would_equal_its_target(self):
        self.assertEqual("1.8e-2", markdown.beside_target(Figure("", 0.0182, 0.025)))
        self.assertEqual("**1.53e-2**", markdown.beside_target(Figure("", 0.01531, 0.015)))
        self.assertEqual("0.195", markdown.beside_target(Figure("", 0.1952, 0.2)))
        self.assertEqual("**inf**", markdown.beside_target(Figure("", math.inf, 0.2)))

    def test_percentages_have_two_digits(self):
        self.assertEqual(["0.0092%", "8.0%", "10%", "150%"], list(map(markdown.percent, [9.24e-5, 0.08, 0.0999, 1.51])))

    def test_an_update_changes_only_what_lies_between_the_markers(self):
        path = copy_of_the_page()
        original = path.read_text(encoding="utf-8")
        quietly(page.update, path, page.render(outcomes_for_the_first_table(0.07)))
        updated = path.read_text(encoding="utf-8")
        self.assertIn("| Pendulum, last third | Measured | 5e-2 | **7.0e-2** |", updated)
        self.assertEqual(original.partition("| Case |")[0], updated.partition("| Case |")[0])
        self.assertEqual(original.partition(page.END_MARKER)[2], updated.partition(page.END_MARKER)[2])

    def test_the_table_of_families_needs_the_cases_of_its_section_and_no_others(self):
        section = catalog.sections(scratch("results"), 1, [0])["families"]
        self.assertEqual(list(blocks.FAMILIES), list(section))
        figures = [
            Figure("median error", 0.004, 0.015),
            Figure("worst error", 0.12, 0.1),
            Figure("misleading verdicts", 1, 0),
        ]
        [block] = page.render([Outcome(case, "1.0", figures, [Note("seeds", "7, 8")]) for case in section])
        self.assertEqual(set(), block.missing_cases)
        self.assertIn("| 1.5%, 10% | 0.40% | **12%** | **1** |", block.markdown)
        self.assertIn("with the seeds 7, 8.", block.markdown)

    def test_a_table_that_lacks_a_case_is_not_published(self):
        path = copy_of_the_page()
        original = path.read_bytes()
        quietly(page.update, path, page.render(outcomes_for_the_first_table(0.07)[1:]))
        self.assertEqual(original, path.read_bytes())

    def test_the_page_has_markers_for_every_block(self):
        path = copy_of_the_page()
        quietly(page.update, path, [page.Block(name, f"new {name}", {"1.0"}, set()) for name in blocks.BLOCKS])
        for name in blocks.BLOCKS:
            self.assertIn(f"\nnew {name}\n", path.read_text(encoding="utf-8"))

    def test_a_lost_marker_is_refused_and_the_page_is_left(self):
        path = copy_of_the_page()
        damaged = path.read_text(encoding="utf-8").replace(page.END_MARKER, "", 1)
        path.write_text(damaged, encoding="utf-8")
        with self.assertRaisesRegex(ValueError, "figures: table"):
            quietly(page.update, path, page.render(outcomes_for_the_first_table(0.07)))
        self.assertEqual(damaged, path.read_text(encoding="utf-8"))
