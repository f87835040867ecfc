"""Enters a remote bot in a tournament on a server. Run: python enter_bot.py BOT_URL [SERVER_URL]"""

import sys

import batchcolor

bot_url, *server_url = sys.argv[1:]
with batchcolor.Client(*server_url) as server:
    tournament = server.tournament(
        adversaries=["forest:k=[2,3]", "random-graph", "random-intervals"],
        algorithms=[{"url": bot_url, "name": "my bot"}, "first-fit", "dsatur"],
        repetitions=3,
    )
print(tournament.to_markdown())
