"""GraphML, read by networkx."""

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.model.draft import Draft, draft_from_networkx
from dagviz.model.errors import DagvizError

NAME = "GraphML"


def read(file: OntologyFile) -> Draft | None:
    if not (file.source.head.lstrip().startswith("<") and "<graphml" in file.source.head):
        return None
    import networkx as nx

    text = file.source.text().lstrip()
    try:
        graph = nx.parse_graphml(text)
    except Exception as error:  # networkx passes on whatever its XML parser or a conversion raises
        raise DagvizError(f"{file.source.name} is not valid GraphML: {error}.") from None
    return draft_from_networkx(graph, file.direction, file.source.name, in_file=True)
