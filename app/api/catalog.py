"""Routes that list the installed players."""

from batchcolor.plugins.registry import Catalog, catalog

from .routing import new_router

router = new_router("players")


@router.get("/v1/adversaries")
def list_adversaries() -> Catalog:
    return catalog("adversary")


@router.get("/v1/algorithms")
def list_algorithms() -> Catalog:
    return catalog("algorithm")
