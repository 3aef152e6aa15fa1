"""The solvers. Each kind has a module with a `search` function that runs in a worker; supervisor.py watches them."""
