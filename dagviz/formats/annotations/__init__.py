"""The forms in which known annotations are published, in the order tried."""

from dagviz.formats.annotations import gaf, gene2go, gmt, gpad, hpo, quickgo, uniprot, verdicts

FORMS = (verdicts, gpad, gaf, quickgo, gene2go, uniprot, hpo, gmt)
