"""Finds the kept results that a part of the manual quotes."""

from figures import Figure
from outcomes import Outcome

NOT_RUN = "not run"


class Lookup:
    """Remembers which cases answered and which could not, so that an incomplete table is never published."""

    def __init__(self, outcomes: list[Outcome]) -> None:
        self._outcomes = {outcome.case: outcome for outcome in outcomes}
        self.versions: set[str] = set()
        self.missing: set[str] = set()

    def figure(self, case: str, name: str) -> Figure | None:
        figures = self._outcomes[case].figures if case in self._outcomes else []
        found = next((figure for figure in figures if figure.name == name), None)
        self._remember(case, found is not None)
        return found

    def text(self, case: str, name: str) -> str:
        notes = self._outcomes[case].notes if case in self._outcomes else []
        found = next((note.text for note in notes if note.name == name), None)
        self._remember(case, found is not None)
        return NOT_RUN if found is None else found

    def _remember(self, case: str, answered: bool) -> None:
        if answered:
            self.versions.add(self._outcomes[case].version)
        else:
            self.missing.add(case)
