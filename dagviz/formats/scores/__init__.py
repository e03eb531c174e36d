"""The output of predictors, in the order tried."""

from dagviz.formats.scores import deepfri, eggnog, interproscan, json_maps, pairs, pannzer, sprof, trinotate

FORMS = (deepfri, json_maps, sprof, pairs, pannzer, interproscan, eggnog, trinotate)
