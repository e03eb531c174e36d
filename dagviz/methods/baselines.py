from dagviz.methods.catalogue.maximum import maximum

__all__ = ["maximum"]
