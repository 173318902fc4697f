"""Tables in the user's own layout: an area, and columns with plain names."""
