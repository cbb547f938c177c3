"""What the text of a study says: the practices that it follows, its chapters, and the assumptions that it states."""
