"""Proposing bounds. Floats suggest and rank them; `deciding`, the hunt and the provers say what is printed."""
