"""The shunting search."""
