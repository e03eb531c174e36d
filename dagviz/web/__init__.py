"""The JavaScript and CSS, as ES modules with no build step."""
