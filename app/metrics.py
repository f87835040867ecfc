"""What `/metrics` reports. No label names a player, which would give away a running game."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector


class Metrics:
    def __init__(self) -> None:
        self.registry = registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        self.requests = Histogram(
            "batchcolor_request_seconds",
            "Time to answer a request.",
            ["route", "status"],
            registry=registry,
        )
        self.games = Counter("batchcolor_games", "Games ended.", ["status"], registry=registry)
        self.moves = Counter("batchcolor_moves", "Posted moves accepted.", registry=registry)
        self.false_claims = Counter(
            "batchcolor_false_claims", "Claims that a game refuted.", registry=registry
        )
        self.open = Gauge(
            "batchcolor_open", "Open work, on all replicas.", ["kind"], registry=registry
        )
