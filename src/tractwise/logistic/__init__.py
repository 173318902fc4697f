"""The mixed logistic regression of rates on cells and places, for any terms over cells."""
