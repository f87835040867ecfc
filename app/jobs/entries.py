"""Deals an entry its games, one at a time, and ends it. It also deals practice games.

An entry's games are games of posted moves. All that an entry adds is their order, so any replica
can go on with it.
"""

import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from functools import partial
from threading import Event

from batchcolor.base.errors import InputError
from batchcolor.contests.documents import BASELINE, Contest, Entry, EntryStatus
from batchcolor.contests.practice import sample_adversary
from batchcolor.contests.request import PracticeRequest
from batchcolor.contests.standings import entry_games, score_of
from batchcolor.engine.match import OutOfReach
from batchcolor.game.documents import ENDED, Game
from batchcolor.requests.seeds import new_id
from batchcolor.tournaments.result import Progress
from batchcolor.workers.runner import KeyedLocks

from ..keys import Caller, digest
from ..refusals import Conflict, Forbidden, Unavailable
from ..store.entries import EntryState
from ..store.games import Deal
from ..store.store import Store
from .admission import Admission
from .interactive import InteractiveGames
from .recording import Recorder, log, logged
from .work_threads import WorkThreads
from .workers import Workers, share_name

#: An aborted game is dealt anew, but the last of so many counts as a forfeit.
_MOST_DEALS = 3
#: Once a contest's time is up, an entrant who pauses between games is waited for no longer.
_CLOSING_SECONDS = 10


def new_entry(
    contest: Contest,
    name: str,
    algorithm: str | None = None,
    number: int = 1,
    baseline: bool = False,
) -> Entry:
    return Entry(
        id=new_id(),
        contest=contest.id,
        entrant=BASELINE + name if baseline else name,
        baseline=baseline,
        number=number,
        algorithm=name if baseline else algorithm,
        created=datetime.now(UTC),
        status="playing",
        progress=Progress(done=0, total=contest.games_per_entry),
    )


class Entries:
    def __init__(
        self,
        store: Store,
        admission: Admission,
        workers: Workers,
        recorder: Recorder,
        interactive: InteractiveGames,
    ) -> None:
        self._contests, self._entries, self._replica = store.contests, store.entries, store.replica
        self._admission, self._workers, self._recorder = admission, workers, recorder
        self._interactive, self._locks = interactive, KeyedLocks()
        self.baselines = WorkThreads(store.replica, "entries", self._play_baseline)
        #: When this replica first saw an entry, after so many deals, with no open game.
        self._idle_since: dict[tuple[str, int], float] = {}

    def begin(self, contest_id: str, algorithm: str | None, caller: Caller) -> Entry:
        """The caller's new entry, which takes the place of one that is under way.

        One that has not been dealt a game is given again, so a lost answer costs no entry.
        """
        while True:
            contest = self._contests.get(contest_id)
            made = self._entries.of(contest_id, caller.name)
            if made and made[-1].entry.status == "playing" and not made[-1].deals:
                return made[-1].entry
            if contest.status != "open":
                raise Conflict(f"the contest took entries until {contest.closes_at:%F %T} UTC")
            if contest.max_entries and len(made) >= contest.max_entries:
                raise Conflict(f"you have no entry left; this contest allows {contest.max_entries}")
            entry = new_entry(contest, caller.name, algorithm, len(made) + 1)
            if self._entries.add(entry):
                for earlier in made:
                    self.abandon(earlier)
                log.info("entry=%s contest=%s entrant=%s", entry.id, contest_id, caller.name or "-")
                return entry

    def next_game(self, entry_id: str, caller: Caller) -> bytes | None:
        """The entry's open game with its token, or else a new one. None once all are played."""
        with self._locks.hold(entry_id):
            while (state := self._entries.state(entry_id)).entry.entrant == caller.name:
                if state.entry.status == "finished":
                    return None
                if state.entry.status == "abandoned":
                    raise Conflict(
                        "this entry was abandoned: you began another, or stayed away for too long"
                    )
                # Another replica may deal at the same time. Only one game is stored and shown.
                with suppress(Conflict):
                    if (document := self._deal(state)) is not None:
                        return document
        raise Forbidden("only the key that began this entry may play it")

    def practice(self, contest_id: str, asked: PracticeRequest, caller: Caller) -> bytes:
        """A new game that is part of no entry, with its token."""
        request, _ = self._contests.request(contest_id)
        adversaries = request.practice
        if asked.kind == "sample":
            adversaries = [
                sample_adversary(s.rules) for s in self._contests.get(contest_id).samples
            ]
        if not adversaries:
            raise Conflict("this contest has no practice games, since an earlier release opened it")
        game = request.game_against(adversaries[(asked.number - 1) % len(adversaries)])
        if asked.kind != "practice":
            game = game.model_copy(update={"optimum_seconds": 0})
        keep_open = partial(self._contests.keep_open, contest_id)
        deal = Deal(contest_id, None, lambda _: secrets.token_urlsafe(24), keep_open)
        with _cause_hidden(f"contest={contest_id}"):
            return self._interactive.open(game, caller.name, deal)[1]

    def abandon(self, state: EntryState) -> None:
        """End an entry, if it is under way. Whatever it has not finished is forfeited."""
        while state.entry.status == "playing":
            game, position = self._place(state)
            if game is not None:
                with suppress(Conflict):
                    self._interactive.resign(
                        game.id, Caller(state.entry.entrant), "entry abandoned"
                    )
            else:
                is_whole = position == state.entry.progress.total
                self._end(state, "finished" if is_whole else "abandoned")
            state = self._entries.state(state.entry.id)

    def end_idle_ones(self) -> None:
        """End each entry that has played all its games, or whose entrant has gone."""
        idle, now = self._entries.between_games(), time.time()
        self._idle_since = {key: self._idle_since.get(key, now) for key in idle}
        for (entry_id, deals), since in self._idle_since.items():
            with logged(f"entry={entry_id} failed to end"):
                if (state := self._entries.state(entry_id)).deals == deals:
                    self._end_if_idle(state, since)

    def _end_if_idle(self, state: EntryState, idle_since: float) -> None:
        allowed = self._admission.limits.absence_seconds
        if self._contests.get(state.entry.contest).status == "closing":
            allowed = min(allowed, _CLOSING_SECONDS)
        if self._place(state)[1] == state.entry.progress.total:
            self._end(state, "finished")
        elif time.time() > max(idle_since, state.asked, self._replica.steady_since) + allowed:
            self._end(state, "abandoned")

    def _place(self, state: EntryState) -> tuple[Game | None, int]:
        """The entry's open game, if it has one, and the position that is to be played."""
        dealt = [game for _, game in self._entries.dealt(state, state.position)]
        if not dealt:
            return None, 0
        if (latest := dealt[-1]).status not in ENDED:
            return latest, state.position
        # An algorithm can drive some adversaries to a limit, and must gain no second chance by it.
        is_blameless = (
            latest.status == "aborted" and latest.failure and latest.failure.kind != "limit"
        )
        return None, state.position + (0 if is_blameless and len(dealt) < _MOST_DEALS else 1)

    def _deal(self, state: EntryState) -> bytes | None:
        entry, (game, position) = state.entry, self._place(state)
        if position == entry.progress.total:
            self._end(state, "finished")
            return None
        request, secret = self._contests.request(entry.contest)
        store = self._entries.dealing(state, position)
        deal = Deal(entry.contest, entry.id, lambda game_id: digest(secret + game_id), store)
        if game is not None:
            share = share_name(entry.entrant, entry.id)
            return self._interactive.with_token(game.id, deal.token(game.id), share)
        # An entrant who waits for a busy server or a slow adversary is not absent.
        self._entries.note_asking(entry.id, time.time() + self._admission.limits.patience)
        try:
            with _cause_hidden(f"entry={entry.id}"):
                return self._interactive.open(request.game(position), entry.entrant, deal)[1]
        except Exception:
            self._entries.note_asking(entry.id, time.time())
            raise

    def _end(self, state: EntryState, status: EntryStatus) -> None:
        contest, played = self._contests.get(state.entry.contest), dict(self._entries.dealt(state))
        labels = [adversary.label for adversary in contest.adversaries or ()]
        games = entry_games(labels, contest.repetitions, played)
        typical_margin = contest.resolution.typical_margin if contest.resolution else 0
        score = self._workers.tally(score_of, games, typical_margin)
        progress = Progress(done=len(played), total=len(games))
        ending = {"status": status, "progress": progress, "games": games}
        if self._entries.end(state, state.entry.model_copy(update=dict(score) | ending)):
            log.info("entry=%s status=%s", state.entry.id, status)

    def _play_baseline(self, entry_id: str, cancel: Event) -> None:
        while (state := self._entries.state(entry_id)).entry.status == "playing":
            _, position = self._place(state)
            if position == state.entry.progress.total:
                self._end(state, "finished")
                continue
            try:
                self._play_for_baseline(state, position, cancel)
            except InputError as error:
                log.error("entry=%s cannot be dealt a game: %s", entry_id, error)
                if isinstance(error, OutOfReach):
                    return  # It stays open, and so is resumed in a moment.
                self._end(state, "abandoned")

    def _play_for_baseline(self, state: EntryState, position: int, cancel: Event) -> None:
        assert state.baseline is not None
        request, _ = self._contests.request(state.entry.contest)
        owner = self._contests.get(state.entry.contest).owner
        job = self._admission.seat(request.game(position, request.baselines[state.baseline]), owner)
        with self._workers.tournament_games.place(owner, cancel):
            record = self._workers.of(owner).tournament_runner.run(job, cancel).record
        self._recorder.end(
            job.request,
            record.game,
            lambda: self._entries.add_played(state, position, job.request, record),
        )


@contextmanager
def _cause_hidden(who: str) -> Iterator[None]:
    """Why a game cannot be dealt would name the adversary, so only the operator is told."""
    try:
        yield
    except InputError as error:
        log.error("%s cannot be dealt a game: %s", who, error)
        raise Unavailable("the next game cannot be dealt; the server's log says why") from None
