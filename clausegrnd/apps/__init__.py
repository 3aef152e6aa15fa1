"""Applications: each reads its users' files, makes facts, runs a shipped encoding and explains the answer."""
