"""A comparison in words, as a table and as a figure: the same on the page and in the terminal."""
