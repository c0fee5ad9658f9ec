"""What the compiled searches of all problems share."""
