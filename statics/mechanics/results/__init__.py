"""A solution, and what is read off it: forces along members, peaks, free bodies, stresses and energy."""
