"""Prints what ezdxf finds in a DXF: the audit's complaints, the units, and each entity as points."""
import json
import sys

import ezdxf
from ezdxf.path import make_path


def describe(entity):
    kind = entity.dxftype()
    if kind == "TEXT":
        points = [entity.dxf.insert]
    elif kind == "POINT":
        points = [entity.dxf.location]
    else:
        points = entity.flattening(0.01) if kind == "SPLINE" else make_path(entity).flattening(0.01)
    return {"type": kind, "layer": entity.dxf.layer, "points": [[p.x, p.y] for p in points]}


document = ezdxf.readfile(sys.argv[1])
audit = document.audit()
complaints = [entry.message for entry in audit.errors + audit.fixes]
print(json.dumps({"complaints": complaints, "units": document.units, "entities": [describe(e) for e in document.modelspace()]}))
