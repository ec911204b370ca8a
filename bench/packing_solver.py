"""Prints how many sheets PackingSolver (PyPI: pyckingsolver) uses for a job with one size of sheet.

usage: packing_solver.py JOB.json SECONDS
"""
import json
import sys

from pyckingsolver import InstanceBuilder, Objective, Solver
from shapely.geometry import Polygon

with open(sys.argv[1], encoding="utf-8") as file:
    job = json.load(file)

pieces = sum(part["quantity"] for part in job["parts"])
builder = InstanceBuilder(Objective.BIN_PACKING)
builder.add_bin_type_rectangle(job["sheets"][0]["length"], job["sheets"][0]["width"], copies=pieces)
for part in job["parts"]:
    builder.add_item_type(Polygon(part["outline"]), copies=part["quantity"], allowed_rotations=part["rotations"])
solution = Solver().solve(builder.build(), time_limit=float(sys.argv[2]))
print(solution.total_bins_used() if solution and solution.total_item_count() == pieces else "no layout")
