"""The work behind the routes. All of it blocks, and so runs in threads, never on the event loop."""
