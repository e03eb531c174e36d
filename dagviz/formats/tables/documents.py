"""JSON and JSON Lines, and the markup that is no table."""

import json
import re
from typing import Any

from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.source import Source
from dagviz.model.errors import DagvizError

_ABOVE = r"(?:\s|(?:#|//|```).*)*+"  # comments, or the fence of a Markdown block
MALFORMED = (KeyError, IndexError, TypeError, AttributeError, ValueError, OverflowError)


def is_json(head: str) -> bool:
    return bool(re.match(_ABOVE + r'(\{\s*["}]|\[\s*[\[{"\]])', head))


def is_markup(head: str) -> bool:
    return bool(re.match(r"\s*<([?!]|[A-Za-z][\w:.-]*(\s[^<>]*)?>[\s\S]*(</|/>)|(?i:html))", head))


def load_json(source: Source) -> Any:
    """Return the document. JSON Lines give the list of their values."""
    text = re.sub(rf"\A{_ABOVE}", lambda above: "\n" * above[0].count("\n"), source.text(), count=1)
    text = text.rstrip().removesuffix("```")
    if re.match(r"\s*[{\[].*[}\]]\s*\n\s*[{\[]", text):
        text = "[" + re.sub(r"(?<=[}\]])(?=\s*\n\s*[{\[])", ",", text) + "]"
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise source.error(error.lineno, f"the JSON is broken: {cause}.") from None
    except RecursionError:
        raise DagvizError(f"{source.name} is JSON that is nested too deeply.") from None
    except ValueError:
        raise DagvizError(f"{source.name} is JSON with an endless number.") from None


def record_rows(records: list[dict[str, Any]]) -> list[Row]:
    """Return records as a table, with their keys as its header. A list of records within one gives a row each.

    >>> [row.cells for row in record_rows([{"id": 7, "best": [{"label": "a"}, {"label": ["b", "c"]}]}])]
    [['id', 'label'], ['7', 'a'], ['7', '["b", "c"]']]
    """
    flat = []
    for line, record in enumerate(records, 1):
        key = next((key for key, value in record.items() if is_records(value)), None)
        own = {name: value for name, value in record.items() if name != key}
        for inner in record[key] if key else [{}]:
            flat.append((line, own | {f"{key} {name}" if name in own else name: inner[name] for name in inner}))
    keys = list(dict.fromkeys(key for _, record in flat for key in record))
    return [Row(0, keys), *(Row(line, [_cell(record.get(key)) for key in keys]) for line, record in flat)]


def is_records(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(each, dict) for each in value)


def _cell(value: object) -> str:
    text = value if isinstance(value, str) else "" if value in (None, []) else json.dumps(value, ensure_ascii=False)
    return text.encode(errors="replace").decode()
