"""Runs sparrow (PyPI: spyrrow) on a job and prints its layout as an islenest result.

usage: sparrow.py JOB.json SECONDS SEED THREADS
"""
import json
import sys
import threading
import time

import spyrrow

job_file, seconds, seed, threads = sys.argv[1], *map(int, sys.argv[2:5])
with open(job_file, encoding="utf-8") as file:
    job = json.load(file)

width = job["strip"]["width"]
items = [
    spyrrow.Item(
        part["id"],
        [tuple(point) for point in part["outline"]],
        part["quantity"],
        None if part["rotations"] == "any" else part["rotations"],
    )
    for part in job["parts"]
]
config = spyrrow.StripPackingConfig(
    early_termination=False, total_computation_time=seconds, num_workers=threads, seed=seed
)
queue, history, finished = spyrrow.ProgressQueue(), [], threading.Event()
FEASIBLE = (spyrrow.ReportType.ExplFeas, spyrrow.ReportType.CmprFeas, spyrrow.ReportType.Final)
started = time.monotonic()


def record_progress():
    while not finished.wait(0.25):
        densities = [found.density for kind, found in queue.drain() if kind in FEASIBLE]
        if densities:
            history.append({"seconds": time.monotonic() - started, "generation": 0, "island": "A", "density": max(densities)})


threading.Thread(target=record_progress, daemon=True).start()
solution = spyrrow.StripPackingInstance("bench", width, items).solve(config, progress=queue)
finished.set()
placements = [
    {"part": p.id, "x": p.translation[0], "y": p.translation[1], "rotation": p.rotation, "mirrored": False}
    for p in solution.placed_items
]
result = {
    "format": "islenest-result/1",
    "density": solution.density,
    "length": solution.width,
    "sheets": [{"stock": "strip", "width": width, "length": solution.width, "placements": placements}],
    "unplaced": [],
    "stats": {"algorithm": "sparrow", "seed": seed, "generations": 0, "layouts": 0, "seconds": time.monotonic() - started, "stoppedBy": "time"},
    "history": history,
}
json.dump(result, sys.stdout)
