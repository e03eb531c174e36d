"""Our own parts of a page. Streamlit places each and passes it a little data; web/shell/app.js does the rest."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dagviz.web.files import sources


def component(name: str, key: str, data: Mapping[str, Any], html: str | None = None, **options: Any) -> Any:
    """Place the component that app.js knows by `name`. The one that is given `html` comes first, and loads app.js."""
    # Registered on each run, because the registry belongs to the server and this module outlives it in tests.
    script = sources()["shell/load.js" if html else "shell/mount.js"]
    mount = st.components.v2.component(f"dagviz_{name}", html=html, js=script, isolate_styles=html is None)
    return mount(key=key, data={"mount": name, **data}, **options)
