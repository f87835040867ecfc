"""Tables of edges or intervals, as people and spreadsheets save them."""
