"""Our own parts of a page. Streamlit places each and passes it a little data; web/shell/app.js does the rest."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dagviz.server import assets
from dagviz.web.files import sources


def component(name: str, key: str, data: Mapping[str, Any], html: str | None = None, **options: Any) -> Any:
    """Place the component that app.js knows by `name`. One that is given `html` is styled by the page."""
    # Registered on each run, because the registry belongs to the server and this module outlives it in tests.
    mount = st.components.v2.component(
        f"dagviz_{name}", html=html, js=sources()["shell/load.js"], isolate_styles=html is None
    )
    return mount(key=key, data={"mount": name, "folder": assets.folder(), **data}, **options)
