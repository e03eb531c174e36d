"""Formats that are only recognised, to say what to use in their place."""

import re

from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.documents import is_markup
from dagviz.model.errors import DagvizError

_CONVERT = "Convert it to RDF/XML, Turtle or OBO, for example with `robot convert`."
_EDGES = "Save it as a table with the columns parent and child."
_SWAPPED = "Are the two files swapped?"
_FORMATS = {  # a signature, with the format's name and the way on
    r"\A\s*<[\s\S]*?(?<=<)Ontology\s[^<>]*owl#": ("OWL/XML", _CONVERT),
    r"^(Prefix|Ontology)\(": ("OWL's functional syntax", _CONVERT),
    r"^(Prefix: \S* *<|Ontology: *<)": ("OWL's Manchester syntax", _CONVERT),
    r'\A\s*[\[{][\s\S]*?"(@context|@graph|@id)"\s*:': ("JSON-LD", "Convert it to RDF/XML or Turtle."),
    r"\A\s*(#NEXUS|(\[[^]]*\]\s*)?(\([^;]*+(?<!\s);\s*\Z|\(\(++[^(),\n]++,))": ("a Newick or NEXUS tree", _EDGES),
    r"^!\n(#.*\n)*A[\s\S]*?^B ": ("a KEGG BRITE hierarchy", "Download it as JSON, which dagviz reads."),
    r"\A\*NEWRECORD|<DescriptorRecordSet": ("MeSH's own format", "Save its tree numbers as a list, one on each line."),
    r"^ *(- )?(name|id|label): .*\n(.*\n){0,5} *(children|parents?):( .*)?$": ("YAML", "Convert it to JSON."),
    r"\A!(gaf|gpad?)-version": ("a file of GO annotations", _SWAPPED),
    r"\A##gff-version": ("GFF", _SWAPPED),
}


def read(file: OntologyFile) -> None:
    for signature, (kind, advice) in _FORMATS.items():
        if re.search(signature, file.source.head, re.MULTILINE):
            raise DagvizError(f"{file.source.name} is {kind}, which dagviz does not read as an ontology. {advice}")
    if is_markup(file.source.head):
        raise DagvizError(f"{file.source.name} is XML or a web page, but not OWL or GraphML. {_EDGES}")
