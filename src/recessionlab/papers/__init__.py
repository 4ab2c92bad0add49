"""One module a paper: its sample, its conventions and its tables.

Each offers ``cells(use_downloads)``, ``tolerance(cell)`` and ``verdicts()``, which the ledger
calls. ``EXPERIMENTS`` may list slow, independent calls of cached functions, to run side by side.
"""

PAPERS = {
    "diebold_rudebusch": "Diebold and Rudebusch",
    "kauppi_saikkonen": "Kauppi and Saikkonen",
    "huang": "Huang",
    "lahiri_yang": "Lahiri and Yang",
    "camacho_ramallo_ruiz": "Camacho, Ramallo and Ruiz",
}
