"""Prints what ezdxf finds in a DXF: the audit's complaints, the units, and each entity's style and points."""
import json
import sys

import ezdxf
from ezdxf.path import make_path


def describe(entity):
    kind = entity.dxftype()
    if kind == "HATCH":
        return {"type": kind, "layer": entity.dxf.layer, "loops": len(entity.paths), "points": []}
    if kind == "TEXT":
        points = [entity.dxf.insert]
    elif kind == "POINT":
        points = [entity.dxf.location]
    else:
        points = entity.flattening(0.01) if kind == "SPLINE" else make_path(entity).flattening(0.01)
    pattern = document.linetypes.get(entity.dxf.linetype).simplified_line_pattern()
    return {
        "type": kind,
        "layer": entity.dxf.layer,
        "lineType": entity.dxf.linetype,
        "dashes": [dash * entity.dxf.ltscale for dash in pattern],
        "width": (kind == "LWPOLYLINE" and entity.dxf.const_width) or entity.dxf.lineweight / 100,
        "points": [[p.x, p.y] for p in points],
    }


document = ezdxf.readfile(sys.argv[1])
audit = document.audit()
complaints = [entry.message for entry in audit.errors + audit.fixes]
print(json.dumps({"complaints": complaints, "units": document.units, "entities": [describe(e) for e in document.modelspace()]}))
