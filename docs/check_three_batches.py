"""Proves the lemma in three-batches.md for inputs of every size. It needs only Python.

Read the ends of two batches from left to right, with at most 3 intervals over any point. A *place*
holds what the input so far fixes: the first batch's open colors and its stack, and how many of the
second batch are open. A *way* holds what matters of one coloring of the second batch so far. There
are finitely many places with a set of ways, so all can be visited, and none may have an empty set.
"""

import sys


def onward(place, colors):
    """For each end that may come next: the new place, and what the open colors may become."""
    first, stack, second = place
    if len(first) + second < 3:
        yield (first | {stack[0]}, stack[1:], second), lambda open_: [open_]
        yield (first, stack, second + 1), lambda open_: [(*open_, new) for new in range(colors)]
    for color in first:
        yield (first - {color}, (color, *stack), second), lambda open_: [open_]
    for at in range(second):
        yield (first, stack, second - 1), lambda open_, at=at: [open_[:at] + open_[at + 1 :]]


def extended(ways, first, choices, most_met):
    """A way is the second batch's open colors, and those met in the stretch of each depth."""
    for before, met in ways:
        for open_ in choices(before):
            here = first | set(open_)
            depth = len(first) + len(open_)
            now = tuple(m | here if depth <= t else frozenset() for t, m in enumerate(met, 1))
            if len(here) == depth and all(map(int.__le__, map(len, now), most_met)):
                yield open_, now


def can_always_color(colors, most_met):
    """So that a stretch of depth t meets at most `most_met[t − 1]` of so many colors."""
    start = ((), (frozenset(),) * len(most_met))
    pending, visited = [((frozenset(), (0, 1, 2), 0), {start})], {}
    for place, ways in pending:
        if not ways:
            return False
        # Whatever can be colored from fewer ways can be from these.
        if not any(fewer <= ways for fewer in visited.setdefault(place, [])):
            visited[place].append(ways)
            for later, choices in onward(place, colors):
                pending.append((later, set(extended(ways, later[0], choices, most_met))))
    return True


if __name__ == "__main__":
    if not can_always_color(5, most_met=(2, 3)):
        sys.exit("The lemma is false.")
    print("The lemma holds.")
