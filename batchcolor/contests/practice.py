"""The games of a contest that do not count: its samples, and those for practice."""

from itertools import pairwise

from ..engine.match import Match
from ..game.batch import Batch
from ..game.rules import Rules
from ..plugins import registry
from ..remote.plain import batch_lines, rules_line
from ..requests.specs import Spec, parse_spec
from ..requests.venue import Venue
from .documents import Sample, SampleMove
from .request import ContestRequest
from .trials import FIRST_FIT, Trial

#: A path lies in every class. In this order and two batches, First-Fit wastes a color on it.
_PATH = (6, 0, 1, 4, 2, 3, 5)
#: Random adversaries, by their class and whether they show intervals.
_SUBSTITUTES = {
    ("any", False): "random-graph:n=50",
    ("forest", False): "random-tree:n=50",
    ("bipartite", False): "random-planted:n=50,k=2",
    ("planar", False): "random-planar:n=50",
    ("any", True): "random-intervals:n=50",
    ("interval", True): "random-intervals:n=50",
}


def practice_adversary(hidden: Spec, trial: Trial) -> Spec:
    """The adversary itself if each game's graph is new. Otherwise another, of the same rules.

    One that is not ours may draw from a few secret graphs, which two trials need not show.
    """
    is_ours = hidden.kind == "installed" and registry.is_built_in("adversary", hidden.name)
    if is_ours and not trial.repeats:
        return hidden
    rules = trial.rules
    if substitute := _SUBSTITUTES.get((rules.narrowest_class, rules.intervals)):
        return parse_spec(f"{substitute},batches={min(rules.k or 4, 50)}")
    return sample_adversary(rules)


def sample_adversary(rules: Rules) -> Spec:
    """Seven vertices, under these rules."""
    edges = sorted((sorted(edge) for edge in pairwise(_PATH)), key=lambda edge: edge[::-1])
    batches = [
        {"intervals": [[_PATH.index(v), _PATH.index(v) + 1, "both"] for v in vertices]}
        if rules.intervals
        else {"size": len(vertices), "edges": [edge for edge in edges if edge[1] in vertices]}
        for vertices in ([range(7)] if rules.k == 1 else [range(4), range(4, 7)])
    ]
    return Spec("script", {"batches": batches, "graph_class": rules.narrowest_class})


def samples(request: ContestRequest, venue: Venue) -> list[Sample]:
    """First-Fit's sample game for each kind of rules that the practice games have."""
    found: dict[str, Sample] = {}
    for adversary in request.practice or ():
        rules = Match(request.game_against(adversary), venue).rules
        game = request.game_against(sample_adversary(rules), FIRST_FIT)
        match = Match(game.model_copy(update={"move_seconds": venue.limits.patience}), venue)
        played = match.run()
        rules = match.rules.model_copy(update={"move_seconds": request.move_seconds})
        moves = [
            SampleMove(
                sent=(rules_line(rules.model_dump()) if index == 1 else "")
                + batch_lines(Batch(played.board, index).to_json()),
                colors=played.board.colors_of(index).tolist(),
            )
            for index in range(1, played.board.moves + 1)
        ]
        if played.game.status == "finished":
            found[rules.model_dump_json()] = Sample(rules=rules, moves=moves)
    return list(found.values())
