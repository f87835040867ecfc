"""The seconds that each step of the solver is taken to cost.

A search that is limited by its work adds these up, so changing one changes the brackets that
tournaments report. An *entry* is a vertex or an end of an edge. A kernel counts the turns of its
inner loops as *steps*, and they cost the same whether it is compiled or not.
"""

# Loading a library, which only a search on the clock pays for
LOAD_OR_TOOLS = 0.8
LOAD_NUMBA = 0.6

# Kernels
KERNEL_CALL = 2e-5
TABU_STEP = 1.2e-9
EVICTION_STEP = 1.3e-9
ANNEALING_STEP = 2.2e-9
SET_SEARCH_STEP = 2.5e-9
EXACT_COVER_STEP = 8e-10
DSATUR_ENTRY = 1e-7
DIAGRAM_STEP = 8e-10
#: That step costs several times more in a table too large for the processor's cache.
CACHED_CELLS, CACHE_MISSES = 2_000_000, 3

# Arrays
TABLE_CELL = 5e-9
PRODUCT_CELL = 2e-10
ARRAY_PASS = 5e-5
ARRAY_ENTRY = 4e-8
PRICE_ROUND = 6e-5
PRICED_COLOR = 1.5e-5

# Not costs, but how long the search for a least sum stays with one method
PATIENCE_ENTRY = 2e-4
SMALLEST_BLOCK = 0.03

# Lists and sets
LIST_ENTRY = 3e-7
SET_ENTRY = 5e-8
LIST_VERTEX = 3e-6
PEEL_ENTRY = 1.5e-6
DOMINATION_TEST = 5e-6
DOMINATION_ENTRY = 2e-7
SWEEP_ENTRY = 1e-6
DIAGRAM_NODE = 1e-6
DIAGRAM_NODE_VERTEX = 1e-9
SHADOW = 5e-6

# Searches on bit masks
LISTING_NODE = 3e-6
LISTING_VERTEX = 4e-7
BACKTRACK_NODE = 2e-6
BACKTRACK_TEST = 1.5e-7
CLASS_NODE = 1e-4
CLASS_CELL = 1.2e-8

# Elimination
ELIMINATION_ORDER_VERTEX = 5e-6
ELIMINATION_VERTEX = 5e-5
ELIMINATION_CELL = 4e-9

# CaDiCaL
SAT_CLAUSE = 3e-7
SAT_CONFLICT = 4e-5
SAT_PROPAGATION = 2e-7

# OR-Tools
SIMPLEX_SET = 3e-8
MODEL = 0.01
MODEL_TERM = 4e-6
MODEL_SET = 2e-5
DETERMINISTIC_UNIT = 2.0


def set_search(vertices: int) -> float:
    """Setting one up."""
    return ARRAY_PASS + vertices * (LIST_VERTEX + 2 * TABLE_CELL * vertices)
