"""What every page needs: the visitor's session, words and plain elements."""
