"""Contests on a server: their opening, their standings and their close."""

import time
from datetime import UTC, datetime
from typing import Literal

from batchcolor.base.errors import InputError
from batchcolor.contests import reports
from batchcolor.contests.documents import Contest, Entry, Resolution
from batchcolor.contests.practice import practice_adversary, samples
from batchcolor.contests.request import ContestRequest
from batchcolor.contests.resolution import resolution
from batchcolor.contests.standings import standings
from batchcolor.contests.trials import FIRST_FIT, Trial, try_adversaries, try_baselines
from batchcolor.game.rules import Objective
from batchcolor.requests.seeds import new_id
from batchcolor.requests.specs import Spec
from batchcolor.tournaments.plan import Plan
from batchcolor.tournaments.request import TournamentRequest

from ..keys import Caller
from ..refusals import Conflict
from ..store.store import Store
from .admission import Admission
from .entries import Entries, new_entry
from .recording import log
from .workers import Workers

_NO_ESTIMATE = "there is no estimate of the differences that this contest can tell"


class Contests:
    def __init__(
        self, store: Store, admission: Admission, workers: Workers, entries: Entries
    ) -> None:
        self._contests, self._stored_entries = store.contests, store.entries
        self._replica = store.replica.id
        self._admission, self._workers, self._entries = admission, workers, entries

    def open(self, request: ContestRequest, caller: Caller) -> Contest:
        caller.check_is_admin("open a contest")
        if request.closes_at and request.closes_at.timestamp() <= time.time():
            raise InputError(f"closes_at has passed: it is now {datetime.now(UTC):%FT%TZ}")
        request = self._admission.timed(request)
        plan = self._plan(request, caller.name)
        baselines = plan.algorithms if request.baselines else []
        request = request.model_copy(
            update={
                "adversaries": [seat.spec for seat in plan.adversaries],
                "baselines": [seat.spec for seat in baselines],
                "objective": _one_objective(plan),
            }
        )
        labels = [seat.label for seat in plan.adversaries]
        trials = self._admission.try_out(try_adversaries, request, caller.name, labels)
        warnings = [
            f"{label} showed the same graph with two seeds, if perhaps in another order, so "
            "entrants can learn it by heart"
            for label, trial in zip(labels, trials, strict=True)
            if trial.repeats
        ]
        practice = self._practice(request, trials, caller.name)
        request = request.model_copy(update={"practice": practice})
        estimate, doubts = self._resolution(request, plan, caller.name)
        contest = Contest(
            id=new_id(),
            status="open",
            owner=caller.name,
            created=datetime.now(UTC),
            games_per_entry=len(plan.adversaries) * request.repetitions,
            resolution=estimate,
            samples=self._admission.try_out(samples, request, caller.name),
            practice_adversaries=len(practice),
            adversaries=[seat.entrant() for seat in plan.adversaries],
            **request.model_dump(include=set(Contest.model_fields) - {"adversaries"}),
        )
        entries = [new_entry(contest, seat.label, baseline=True) for seat in baselines]
        self._contests.add(request, contest, entries, self._replica)
        self._entries.baselines.reconcile()
        log.info("contest=%s opened owner=%s", contest.id, caller.name or "-")
        return self.get(contest.id).model_copy(update={"warnings": warnings + doubts})

    def get(self, contest_id: str) -> Contest:
        if (contest := self._contests.get(contest_id)).status == "closing":
            self.close_those_due()
            contest = self._contests.get(contest_id)
        ranked = standings(state.entry for state in self._stored_entries.of(contest_id))
        return _as_shown(contest).model_copy(update={"standings": ranked})

    def page(self, cursor: str | None, limit: int) -> tuple[list[Contest], str | None]:
        found, after = self._contests.page(cursor, limit)
        return list(map(_as_shown, found)), after

    def csv(self, contest_id: str, rows: Literal["standings", "games"], caller: Caller) -> str:
        contest = self.get(contest_id)
        if rows == "standings":
            return reports.standings_csv(contest.standings or [])
        if contest.status != "closed" and not caller.admin:
            raise Conflict("the games are shown to entrants once the contest has closed")
        stored = self._stored_entries
        counted = [stored.state(s.entry).entry for s in contest.standings or () if s.entry]
        with_games = list(map(stored.with_games, counted))
        return self._workers.of(caller.name).compute(reports.results_csv, with_games)

    def close(self, contest_id: str, caller: Caller) -> Contest:
        """Take no more entries. If it was closing already, abandon those that are under way."""
        caller.check_is_admin("close a contest")
        status = self._contests.get(contest_id).status
        if status == "open":
            self._contests.stop_entries(contest_id)
        elif status == "closing":
            for state in self._stored_entries.of(contest_id):
                self._entries.abandon(state)
        return self.get(contest_id)

    def close_those_due(self) -> None:
        for contest_id in self._contests.close_those_due():
            log.info("contest=%s status=closed", contest_id)

    def entries(self, contest_id: str, entrant: str | None) -> list[Entry]:
        """Newest first, without their games."""
        self._contests.get(contest_id)
        found = [state.entry for state in self._stored_entries.of(contest_id, entrant)]
        return sorted(found, key=lambda entry: entry.created, reverse=True)

    def entry(self, entry_id: str, caller: Caller) -> Entry:
        entry = self._stored_entries.state(entry_id).entry
        if self._contests.get(entry.contest).status == "closed":
            return self._stored_entries.with_games(entry)
        if not caller.is_owner_or_admin(entry.entrant) or entry.status == "playing":
            return entry
        games = self._stored_entries.with_games(entry).games or []
        concealed = [game.model_copy(update={"adversary": None, "seed": None}) for game in games]
        return entry.model_copy(update={"games": concealed})

    def _practice(self, request: ContestRequest, trials: list[Trial], owner: str) -> list[Spec]:
        if request.practice is None:
            found = list(map(practice_adversary, request.adversaries, trials))
            return [spec for at, spec in enumerate(found) if spec not in found[:at]]
        chosen = request.model_copy(update={"adversaries": request.practice, "baselines": []})
        seats = self._plan(chosen, owner).adversaries
        chosen = chosen.model_copy(update={"adversaries": [seat.spec for seat in seats]})
        self._admission.try_out(try_adversaries, chosen, owner, [seat.label for seat in seats])
        return chosen.adversaries

    def _resolution(
        self, request: ContestRequest, plan: Plan, owner: str
    ) -> tuple[Resolution | None, list[str]]:
        """And the warnings to which the baselines' trials give cause."""
        try:
            found = self._admission.try_out(try_baselines, request, owner)
        except InputError as error:
            return None, [f"{_NO_ESTIMATE}: {error}"]
        labels = [seat.label for seat in plan.algorithms]
        means = {labels[at]: own for at, own in enumerate(found.means) if at not in found.forfeited}
        warnings = [f"{labels[at]} did not finish a trial game" for at in sorted(found.forfeited)]
        warnings += [
            f"against {plan.adversaries[at].label}, a baseline beat the solver. All who do so get "
            "the ratio 1, however good they are; raise optimum_seconds"
            for at in sorted(found.outdone)
        ]
        estimate = self._workers.tally(resolution, means, request.repetitions)
        if estimate is None:
            warnings.append(f"{_NO_ESTIMATE}: too few trial games were finished in a minute")
        return estimate, warnings

    def _plan(self, request: ContestRequest, owner: str) -> Plan:
        """A tournament of the baselines, to check the players and expand the sweeps."""
        tournament = TournamentRequest(
            adversaries=request.adversaries,
            algorithms=request.baselines or [FIRST_FIT],
            seed=0,
            **request.model_dump(include={"repetitions", "objective", "hide_k", "move_seconds"}),
        )
        plan = self._admission.plan(tournament, owner)
        for pair in plan.unplayable:
            raise InputError(
                f"the baseline {pair.algorithm} cannot play against {pair.adversary}: {pair.reason}"
            )
        return plan


def _one_objective(plan: Plan) -> Objective:
    [objective, *others] = {game.rules.objective for game in plan.openings}
    if others:
        raise InputError("these adversaries have different objectives; set objective")
    return objective


def _as_shown(contest: Contest) -> Contest:
    return (
        contest if contest.status == "closed" else contest.model_copy(update={"adversaries": None})
    )
