"""One page for each kind of matter. Every `Matter` in this folder is registered."""
