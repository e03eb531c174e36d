"""What every other layer talks about: ontologies, scores, findings and errors."""
