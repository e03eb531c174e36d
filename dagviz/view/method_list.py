"""The methods and presets that the controls offer. shell/types.d.ts describes them, in `VariantsData`."""

from typing import Any

from dagviz.methods.catalogue import METHODS
from dagviz.methods.column import UNCORRECTED
from dagviz.methods.presets import PRESETS
from dagviz.methods.variant import Variant


def method_list() -> dict[str, Any]:
    methods = [
        {
            "method": each.key,
            "name": each.name,
            "fullName": each.full_name,
            "summary": each.summary,
            "isBaseline": each.is_baseline,
            "bottomUp": each.takes_parameters,
            "isIsotonic": Variant(each.key).isotonic,
        }
        for each in METHODS.values()
    ]
    flat = {"method": UNCORRECTED, "name": "None", "summary": "The flat scores, with no correction."}
    return {
        "methods": [*methods, flat | {"fullName": "", "isBaseline": True, "bottomUp": False, "isIsotonic": False}],
        "presets": [{"name": name, "variant": str(each)} for name, each in PRESETS.items()],
    }
