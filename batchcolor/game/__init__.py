"""The rules of the game, the referee that holds players to them, and a game's documents."""
