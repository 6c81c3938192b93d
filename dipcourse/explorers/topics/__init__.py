"""One module a topic: its explorers and its animations."""
