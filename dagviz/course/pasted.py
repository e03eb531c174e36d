"""What is pasted into the sandbox in the form of a file.

The sandbox has no place for an answer to a reader's question, and shows at once how a text was read. So the defaults
decide.
"""

import io

from dagviz.formats.ontologies import read_draft
from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.reading import read_flat
from dagviz.formats.tables.source import open_source
from dagviz.model.draft import Draft
from dagviz.model.errors import by_default, quietly
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores


def graph(text: str) -> Draft:
    return by_default(lambda options: read_draft(OntologyFile(open_source(io.StringIO(text), "Edges"), **options)), {})


def scores(text: str, ontology: Ontology) -> Scores:
    with quietly():
        return by_default(lambda options: read_flat(open_source(io.StringIO(text), "Scores"), ontology, **options), {})
