"""Publications that several players come from."""

BATCH_COLORING = "Boyar, Epstein, Favrholdt, Larsen and Levin, Batch Coloring of Graphs"
GYARFAS_LEHEL = (
    "Gyárfás and Lehel, On-line and First-Fit colorings of graphs, J. Graph Theory 12 (1988)"
)
KIERSTEAD_TROTTER = (
    "Kierstead and Trotter, An extremal problem in recursive combinatorics, Congr. Numer. 33 (1981)"
)
EPSTEIN_LEVY = "Epstein and Levy, Online interval coloring and variants, ICALP 2005"
