from dagviz.methods.wording import *  # noqa: F403
