"""The words that dagviz uses, each explained once. The tooltips and docs/glossary.md are made from this."""

# Where one of these first appears in a step's title or sentence, the player explains it.
WORDS = {
    "true path rule": "Whatever is true of a term is true of all its ancestors, so no child may outscore its parent.",
    "flat score": "The score that the classifier gave a term, before any correction. It ignores the hierarchy.",
    "violation": "An edge on which the child has a higher score than its parent.",
    "level": "The number of edges on the longest path from the root to a term.",
    "bottom-up": "The pass from the deepest level towards the root, in which children raise their parents.",
    "top-down": "The pass from the root to the deepest level, in which parents lower their children.",
    "positive": "A child is positive if its score is above its parent’s flat score, or above a threshold that you set.",
    "capped": "Lowered to the score of its lowest parent, if it was above that.",
    "isotonic fit": "The scores that obey the true path rule, and are nearest to the given ones in squared distance.",
    "pool": "Connected terms that an isotonic fit gives one final score, which is their mean.",
    "block": "Connected terms that share a mean for now, while an isotonic fit is worked out. It may still split.",
    "top part": "Some, but not all, of a block’s terms. If a term is in it, so are its parents in the block.",
    "filled in": "The classifier gave this ancestor no score, so it takes its best descendant’s. A root takes 1.",
}

# A table's column of one of these names has it as a tooltip.
OTHER_WORDS = {
    "target": "The thing that is classified, such as a protein or a gene.",
    "term": "A class of the ontology, such as “DNA binding”.",
    "aspect": "A branch of GO: biological process (BP), molecular function (MF) or cellular component (CC).",
    "method": "A way of correcting scores, with its parameters. Links call this a variant.",
    "corrected": "A term’s score after the correction. The lessons call it the final score.",
    "gap": "How much higher a child’s flat score is than its parent’s.",
    "worst gap": "The most by which any child outscores its parent.",
    "overall change": "The Euclidean distance between all flat scores and all corrected ones. Files call it “moved”.",
    "cut-off": "The least score at which a term counts as predicted.",
    "call": "A scored term that reaches the cut-off. It is most specific if none of its descendants is a call.",
    "calls gained": "Most specific calls that reach the cut-off only after the correction.",
    "calls lost": "Most specific calls that reach the cut-off only before the correction.",
    "known": "The annotations that you loaded hold this term, or one of its descendants.",
    "theme": "Calls that are listed together, because they lie below the same ancestor.",
    "verdict": "A curator’s decision on a call: accepted, rejected or unsure.",
    "GAF": "The file format in which GO annotations are submitted and published.",
    "CAFA": "The Critical Assessment of Function Annotation, a contest for predictors of protein function.",
    "spread": "The highest corrected score among the methods, minus the lowest.",
    "Fmax": "The best F-score over all cut-offs, with precision and recall averaged over the targets.",
    "weighted Fmax": "Fmax, with each term weighted by its information.",
    "Smin": "Missed and mistaken information, in bits, at the best cut-off. Less is better.",
    "AUPRC": "Average precision, averaged over terms.",
    "AUROC": "The area under the ROC curve, averaged over terms.",
}


def meaning(word: str) -> str | None:
    """Return the explanation of a word, which may be a plural."""
    glossary = {key.lower(): text for key, text in (WORDS | OTHER_WORDS).items()}
    return glossary.get(word.lower()) or glossary.get(word.lower().removesuffix("s"))
