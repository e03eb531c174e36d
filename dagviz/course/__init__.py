"""Teaching: lessons, exercises, the sandbox, worksheets, and the search for counterexamples."""
