"""The corrections. docs/methods.md defines them; `engine` applies them."""
