"""The methods and presets that the controls offer. shell/types.d.ts describes them, in `VariantsData`."""

from typing import Any

from dagviz.methods.column import UNCORRECTED
from dagviz.methods.presets import PRESETS
from dagviz.methods.variant import BOTTOM_UP_METHODS, METHOD_NAMES
from dagviz.story.glossary import METHODS, method_in_words

MAIN_METHODS = ("htd", "tpr", "iso-tpr")


def method_list() -> dict[str, Any]:
    return {
        "methods": [_method(each) for each in (*METHOD_NAMES, UNCORRECTED)],
        "presets": [{"name": name, "variant": str(each)} for name, each in PRESETS.items()],
    }


def _method(method: str) -> dict[str, Any]:
    facts = {"method": method, "isBaseline": method not in MAIN_METHODS, "bottomUp": method in BOTTOM_UP_METHODS}
    if method == UNCORRECTED:
        return facts | {"name": "None", "fullName": "", "summary": "The flat scores, with no correction."}
    name = METHOD_NAMES[method]
    return facts | {"name": name, "fullName": METHODS[method].full_name, "summary": method_in_words(method, name)}
