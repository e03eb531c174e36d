"""Reading a saved SVG, as a user's program would: by its `data-*` attributes, and by where things are drawn."""

import re

SVG = "{http://www.w3.org/2000/svg}"


def terms(picture):
    """Return the boxes or the rows, by their terms' ids."""
    every = picture.iterfind(".//*[@data-term]")
    return {each.get("data-term"): each for each in every if each.find(".//*[@data-marker]") is not None}


def folds(picture):
    return {each.get("data-fold"): each for each in picture.iterfind(".//*[@data-fold]")}


def place(element):
    """Return the x and y by which an element is moved within its parent."""
    return tuple(map(float, re.match(r"translate\((\S+) (\S+)\)", element.get("transform")).groups()))


def written(term):
    """Return a term's score as it is written, such as "0.80 → 0.50"."""
    return "".join(term.find("*[@class='score']").itertext())


def words(picture):
    return " ".join(" ".join(text.itertext()) for text in picture.iter(f"{SVG}text"))
