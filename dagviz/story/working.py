from dagviz.methods.working import Working

__all__ = ["Working"]
