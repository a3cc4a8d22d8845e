"""What the lessons show, as plain data from the real algorithms. Knows no Dash."""
