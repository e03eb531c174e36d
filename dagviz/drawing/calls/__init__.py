"""The list of calls, the review and the GAF's form, as the browser gets them."""
