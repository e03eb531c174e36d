"""ISO-TPR: TPR's bottom-up pass, and then the isotonic fit of its scores."""

from dagviz.methods.catalogue.iso import Fitting
from dagviz.methods.catalogue.tpr import Averaging
from dagviz.methods.method import Method

METHOD = Method(
    key="iso-tpr",
    name="ISO-TPR",
    full_name="isotonic TPR",
    does="raises parents as TPR does, then finds the nearest scores that obey the rule",
    when="Choose it to lower the children less.",
    up=Averaging(),
    down=Fitting(),
    place=3,
    is_baseline=False,
    takes_parameters=True,
    can_exceed_highest=False,
)
