"""Cross-sections by their geometry. A section is seen from its member's end I, with y up and z to the right."""
